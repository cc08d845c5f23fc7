//! Everything that the page can ask. An entry in the list below is all that a new request needs.

use crate::{
    Session,
    protocol::{Bytes, Failure, Lane, Request, decode, encode},
};
use mapsynth_audit::{self as audit, Reading};
use mapsynth_core::{
    decode_source, editor,
    report::{
        Advice, Analysis, Attack, Clash, Completion, Composed, ConstraintCheck, Decision,
        Diagnostic, Elsewhere, Flaw, Hover, Item, OtherWay, Outline, Preference, Remaining, Repair,
        Rerun, Scope, Simulation, Strategy, Stress, Subject, Synthesis, Verification, Wiring,
    },
};
use mapsynth_draw::{Picture, StateGraph};
use mapsynth_export::{Export, Guide, export, guide};
use mapsynth_share::{Document, Exercise, Trace};
use mapsynth_teach::{
    Grade, LockedPart, broken_rule, grade_document, is_model, locked_parts, prepare,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// Each entry reads `Name { fields } -> Reply, in Lane, |session| answer;`.
macro_rules! requests {
    ($(
        $(#[$doc:meta])*
        $name:ident { $($field:ident: $type:ty),* } -> $reply:ty, in $lane:ident,
        |$session:pat_param| $answer:expr;
    )*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
            pub struct $name { $(pub $field: $type),* }

            impl Request for $name {
                type Reply = $reply;
                const NAME: &str = stringify!($name);
                const LANE: Lane = Lane::$lane;

                fn answer(self, $session: &mut Session) -> Result<$reply, Failure> {
                    let $name { $($field),* } = self;
                    let reply = $answer;
                    Ok(reply)
                }
            }
        )*

        pub(crate) fn replier(name: &str) -> Option<Replier> {
            match name {
                $($name::NAME => Some(reply::<$name>),)*
                _ => None,
            }
        }
    };
}

#[inline(never)]
fn reply<R: Request>(request: &[u8], session: &mut Session) -> Result<Vec<u8>, Failure> {
    Ok(encode(&decode::<R>(request)?.answer(session)?))
}

pub(crate) type Replier = fn(&[u8], &mut Session) -> Result<Vec<u8>, Failure>;

/// The requests that the first result needs. What only the others use is downloaded later.
pub(crate) fn first_replier(name: &str) -> Option<Replier> {
    match name {
        Check::NAME => Some(reply::<Check>),
        Verify::NAME => Some(reply::<Verify>),
        _ => None,
    }
}

/// What a text without errors declares.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parsed {
    pub outline: Outline,
    /// The names of the libraries that it uses.
    pub libraries: Vec<String>,
}

/// What some choices leave of the valid set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Narrowed {
    pub remaining: Remaining,
    /// What undermines the validity of the mapping that `remaining` offers.
    pub warnings: Vec<Diagnostic>,
    /// The preferences that every valid mapping with one of the choices goes against.
    pub against: Vec<Preference>,
}

requests! {
    Check {} -> (Analysis, Option<Parsed>), in Editor, |session| {
        let parsed = session.model().ok().map(|model| Parsed {
            outline: model.outline(),
            libraries: model.libraries(),
        });
        let sources = session.sources();
        (editor::analyze(&sources.text, &sources.libraries()), parsed)
    };
    /// The offset counts bytes.
    Complete { offset: usize } -> Vec<Completion>, in Editor,
        |session| editor::complete(&session.sources().text, &session.sources().libraries(), offset);
    /// The offset counts bytes.
    Describe { offset: usize } -> Option<Hover>, in Editor,
        |session| editor::hover(&session.sources().text, &session.sources().libraries(), offset);
    /// A file's text, in whatever encoding it was saved.
    DecodeSource { bytes: Vec<u8> } -> String, in Editor, |_| decode_source(&bytes)?;

    Verify { subject: Subject } -> Verification, in Verify,
        |session| session.model()?.verify(&subject, &mut session.budget())?;
    /// `path` is a run of `from`.
    RunUnder { from: Subject, path: Vec<String>, under: Subject } -> Rerun, in Verify,
        |session| session.model()?.rerun(&from, &path, &under, &mut session.budget())?;

    StressChanges { subject: Subject } -> Vec<Stress>, in Stress,
        |session| session.model()?.stress_changes(&subject)?;
    /// Nobody asked for it, so it gets a small part of a search's usual limits.
    TryStress { subject: Subject, index: usize } -> Stress, in Stress, |session| {
        let mut budget = session.budget().with_states(1_000_000).with_bytes(256 << 20);
        session.model()?.stress_one(&subject, index, &mut budget)?
    };

    /// `path` holds step ids.
    Simulate { subject: Subject, path: Vec<String> } -> Simulation, in Draw,
        |session| session.model()?.simulate(&subject, &path)?;
    /// What happens after `path` if one of its forms is sent with these values.
    Compose { subject: Subject, path: Vec<String>, form: usize, values: Vec<String> } -> Composed, in Draw,
        |session| session.model()?.compose(&subject, &path, form, &values)?;
    Wire { subject: Subject } -> Wiring, in Draw, |session| session.model()?.wiring(&subject)?;
    WireConstraint { options: Vec<Vec<usize>> } -> Wiring, in Draw,
        |session| session.model()?.constraint_wiring(&options)?;
    Decisions {} -> Vec<Decision>, in Draw, |session| session.model()?.decisions()?;
    MappingText { member: Vec<usize>, name: String } -> String, in Draw,
        |session| session.model()?.mapping_text(&member, &name)?;

    /// A picture for each machine of the outline.
    DrawMachines {} -> Vec<Picture>, in Layout,
        |session| session.model()?.outline().machines.iter().map(mapsynth_draw::machine).collect();
    /// Each path leads to a state to expand.
    DrawStates { subject: Subject, paths: Vec<Vec<String>> } -> StateGraph, in Layout, |session| {
        let (model, mut expansions) = (session.model()?, Vec::new());
        for path in &paths {
            expansions.push(model.simulate(&subject, path)?);
        }
        mapsynth_draw::state_graph(&model.outline(), &expansions)
    };

    /// The best maximal constraints of the exact valid set, which is kept for later requests; or one
    /// around the best mapping, if that set cannot be had.
    Solve { constraints: usize } -> Synthesis, in Solve, |session| session.surveyed(constraints)?;
    /// It goes with `Solve`, and tells of each better mapping meanwhile.
    FindBest {} -> (), in Best, |session| session.model()?.best(&mut session.shared_budget()).map(drop)?;
    /// The alternatives in kind to a valid member.
    OtherWays { member: Vec<usize> } -> Vec<OtherWay>, in Solve,
        |session| session.solved(|set, budget| set.other_ways(&member, budget))?;
    Narrow { choices: Vec<Option<usize>> } -> Narrowed, in Solve, |session| session.solved(|set, budget| {
        let remaining = set.remaining(&choices)?;
        let (mut warnings, mut against) = (Vec::new(), Vec::new());
        if let Some(member) = &remaining.member {
            let options = Vec::from_iter(member.iter().map(|option| vec![*option]));
            warnings = set.warnings_within(&options, budget)?;
            for decision in (0..choices.len()).filter(|decision| choices[*decision].is_some()) {
                let best = set.valid_with(&options, decision, member[decision])?;
                let mut missed = best.map_or_else(Vec::new, |best| best.against);
                missed.retain(|preference| !against.contains(preference));
                against.extend(missed);
            }
        }
        Ok(Narrowed { remaining, warnings, against })
    })?;
    /// `None` when the option is alive.
    WhyNot { choices: Vec<Option<usize>>, decision: usize, option: usize } -> Option<Flaw>, in Solve,
        |session| session.solved(|set, budget| set.why_not(&choices, decision, option, budget))?;
    WhyExcluded { constraint: Vec<Vec<usize>>, decision: usize, option: usize } -> Option<Flaw>, in Solve,
        |session| session.solved(|set, budget| set.why_excluded(&constraint, decision, option, budget))?;
    /// `None` when no valid mapping has the option.
    ValidWith { constraint: Vec<Vec<usize>>, decision: usize, option: usize } -> Option<Elsewhere>, in Solve,
        |session| session.solved(|set, _| set.valid_with(&constraint, decision, option))?;
    /// `None` when no valid mapping exists.
    RepairMapping { mapping: String } -> Option<Repair>, in Search,
        |session| session.model()?.repair(&mapping, &mut session.budget())?;
    /// `name` is that of a `constraint` block in the source.
    CheckConstraint { name: String } -> ConstraintCheck, in Solve,
        |session| session.solved(|set, budget| set.check(&name, budget))?;

    Declarations {} -> Vec<Item>, in Editor, |session| editor::declarations(&session.sources().text);
    /// The exercise's locked parts, and the rule about them that the text breaks.
    Locks { exercise: Exercise } -> (Vec<LockedPart>, Option<String>), in Editor, |session| {
        let sources = session.sources();
        (locked_parts(&exercise), broken_rule(&exercise, &sources.text, &sources.libraries()))
    };
    IsModel {} -> bool, in Teach, |session| is_model(&session.sources().text, &session.sources().libraries());
    /// Marks the text as an answer, with the steps that were chosen and the libraries that it brought.
    GradeAnswer { exercise: Exercise, steps: Vec<String>, libraries: BTreeMap<String, String> } -> Grade, in Teach, |session| {
        let (sources, mut answer) = (session.sources(), Document::default());
        (answer.source, answer.libraries) = (sources.text.clone(), libraries);
        answer.focus.trace = Some(Trace::Steps(steps));
        grade_document(&exercise, &answer, &sources.libraries(), &mut session.budget())?
    };
    /// The exercise without some declarations, and the grade of its starting point.
    PrepareExercise { exercise: Exercise, left_out: Vec<String> } -> (Exercise, Grade), in Teach,
        |session| prepare(exercise, &left_out, &session.sources().libraries(), &mut session.budget())?;
    ExportText { title: String, what: Export } -> String, in Teach,
        |session| export(&session.model()?, &title, &what, &mut session.budget())?;
    /// Without a member, for the best one.
    WriteGuide { title: String, member: Option<Vec<usize>> } -> Guide, in Teach,
        |session| guide(&session.model()?, &title, member.as_deref(), &mut session.budget())?;

    /// What a valid member changes, and why.
    Advise { member: Vec<usize> } -> Advice, in Search,
        |session| session.model()?.advice(&member, Scope::Changes, &mut session.shared_budget())?;
    /// The logins of a HAR file, or else of the bundled one.
    ReadRecording { har: Option<Bytes> } -> Vec<Reading>, in Teach,
        |_| audit::read(har.as_ref().map_or(audit::EXAMPLE.as_bytes(), |har| &har.0))?;
    JudgeLogin { reading: Reading } -> audit::Verdict, in Teach,
        |session| reading.judge(&session.sources().libraries(), &mut session.budget())?;
    /// `None` after the last.
    StressLogin { reading: Reading, index: usize } -> Option<audit::Stress>, in Teach, |session| {
        let mut budget = session.budget().with_states(audit::STRESS_STATES);
        reading.stress(index, &session.sources().libraries(), &mut budget)?
    };

    /// Runs one strategy from the start, and keeps nothing.
    Synthesize { strategy: Strategy, all: bool } -> Synthesis, in Search,
        |session| session.model()?.synthesize(strategy, all, &mut session.budget())?;
    FindAttack {} -> Attack, in Search, |session| session.model()?.attack(&mut session.budget())?;
    /// `None` when a valid mapping exists.
    FindClash {} -> Option<Clash>, in Search,
        |session| session.model()?.clash(&mut session.budget())?;
}
