//! Calls on the whole public API of release 1. It only has to compile, and is never edited.
#![expect(dead_code, clippy::type_complexity)]

use serde::{Serialize, de::DeserializeOwned};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{error::Error as StdError, fmt::Debug};

trait Data: Clone + Debug + PartialEq + Serialize + DeserializeOwned {}
impl<T: Clone + Debug + PartialEq + Serialize + DeserializeOwned> Data for T {}

/// Each type, with the traits and the public fields that it must have.
macro_rules! types {
    ($($name:ty: [$($bounds:tt)*] { $($field:ident: $type:ty),* })*) => {$({
        fn implements<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + $($bounds)*>() {}
        implements::<$name>();
        $(let _: fn($name) -> $type = |it| it.$field;)*
    })*};
}

fn reports() {
    use mapsynth_core::report::*;
    types! {
        Outline: [Data] { nodes: Vec<Node>, machines: Vec<Machine>, properties: Vec<Declared>, mappings: Vec<Declared>, constraints: Vec<Declared>, space: Option<Place> }
        Declared: [Data] { name: String, description: String, place: Place }
        Node: [Data] { name: String, design: Option<usize>, platform: Option<usize> }
        Layer: [Data + Copy + Eq] {}
        Machine: [Data] { name: String, layer: Layer, states: Vec<Declared>, transitions: Vec<Transition>, place: Place }
        Transition: [Data] { from: usize, to: usize, event: String, guard: Option<String>, updates: Vec<String>, target: Option<String>, place: Place }
        Subject: [Data + Eq] {}
        Strategy: [Data + Copy + Eq] {}
        Progress: [Data + Copy + Default] { states: u64, explored: u64, verified: u64, skipped: u64, fraction: Option<f64> }
        Error: [Data + Eq + StdError] {}
        Place: [Data] { library: Option<String>, start: usize, end: usize, line: usize, column: usize }
        Severity: [Data + Copy + Eq] {}
        Diagnostic: [Data] { severity: Severity, message: String, help: Option<String>, place: Place }
        TokenClass: [Data + Copy + Eq] {}
        Highlight: [Data] { start: usize, end: usize, class: TokenClass }
        Analysis: [Data] { diagnostics: Vec<Diagnostic>, highlights: Vec<Highlight> }
        Completion: [Data] { text: String, class: TokenClass, detail: String }
        Item: [Data + Eq] { kind: String, name: String, layer: Option<Layer>, start: usize, end: usize, words: Vec<String> }
        Hover: [Data] { start: usize, end: usize, signature: String, description: String, definition: Option<Place> }
        Synthesis: [Data] { candidates: String, valid: Option<String>, constraints: Vec<Constraint>, more: Option<bool>, mapping: Option<String>, member: Option<Vec<usize>>, decisions: Vec<Decision>, stats: Stats, log: Vec<LogEntry>, log_cut: bool }
        Decision: [Data] { name: String, event: String, options: Vec<String>, place: Place }
        Constraint: [Data] { size: String, text: String, options: Vec<Vec<usize>> }
        Stats: [Data + Default] { seconds: f64, seconds_verifying: f64, seconds_generalizing: f64, explored: u64, verified: u64, skipped: u64, states: u64, bytes: u64 }
        LogAction: [Data + Copy + Eq] {}
        LogEntry: [Data] { action: LogAction, options: Vec<Vec<usize>>, tried: Option<(usize, usize)> }
        Candidate: [Data] { member: Vec<usize>, mapping: String, verification: Verification }
        Attack: [Data] { found: bool, mapping: Option<String>, member: Option<Vec<usize>>, property: Option<String>, trace: Vec<Step>, works_otherwise: bool }
        Remaining: [Data] { valid: String, counts: Vec<Vec<String>>, member: Option<Vec<usize>>, mapping: Option<String> }
        Flaw: [Data] {}
        ConstraintCheck: [Data] { size: String, valid: bool, maximal: bool, flaw: Option<Flaw>, addable: Option<String> }
        Repair: [Data] { changes: Vec<FieldChange>, member: Vec<usize>, mapping: String }
        FieldChange: [Data] { field: String, from: String, to: String }
        Clash: [Data] { properties: Vec<String>, conditions: Vec<String>, openings: Vec<Opening>, undecided: Vec<String> }
        Opening: [Data] { field: String, fixed_to: String, options: Vec<String> }
        Wiring: [Data] { rules: Vec<WiredRule> }
        WiredRule: [Data] { label: String, event: String, parameters: Vec<Port>, target: Option<String>, fields: Vec<WiredField> }
        Port: [Data] { name: String, is_result: bool }
        WiredField: [Data] { port: Port, freedom: Freedom, decision: Option<usize>, fillings: Vec<Filling> }
        Freedom: [Data + Copy + Eq] {}
        Filling: [Data] { text: String, parameters: Vec<usize>, echoes: Option<usize> }
        Verification: [Data] { valid: bool, states: u64, properties: Vec<Verdict>, warnings: Vec<Diagnostic> }
        ClauseKind: [Data + Copy + Eq] {}
        Verdict: [Data] { name: String, holds: bool, trace: Vec<Step>, clauses: Vec<ClauseVerdict> }
        ClauseVerdict: [Data] { text: String, kind: ClauseKind, holds: bool, trace: Option<Vec<Step>> }
        Step: [Data] { id: String, sender: String, receivers: Vec<String>, labels: Vec<String>, details: Vec<Label>, using: Option<String>, learned: Vec<Learned>, changes: Vec<Change>, moves: Vec<Move> }
        Label: [Data] { event: String, layer: Layer, request: String, response: Option<String>, handed_to: Option<String> }
        Learned: [Data] { node: String, values: Vec<String> }
        Change: [Data] { machine: usize, variable: String, from: String, to: String }
        Move: [Data] { machine: usize, transition: usize, state: usize }
        Simulation: [Data] { trace: Vec<Step>, stuck: Option<String>, state: Snapshot, enabled: Vec<Enabled>, broken: Vec<String>, reached: Vec<String> }
        Enabled: [Data] { step: Step, target: String, breaks: Vec<String> }
        Snapshot: [Data] { id: String, states: Vec<usize>, variables: Vec<Variable>, knowledge: Vec<Learned> }
        Variable: [Data] { machine: usize, name: String, value: String }
    }
    let _: Layer = Layer::Design;
    let _: Layer = Layer::Platform;
    let _: Layer = Layer::Observer;
    let _: Subject = Subject::Design;
    let _: fn(String) -> Subject = Subject::Mapping;
    let _: fn(Vec<usize>) -> Subject = Subject::Candidate;
    let _: Strategy = Strategy::Family;
    let _: Strategy = Strategy::Generalize;
    let _: Strategy = Strategy::Naive;
    let _: fn(String) -> Error = Error::Input;
    let _: Error = Error::Cancelled;
    let _: fn(String) -> Error = Error::Limit;
    let _: fn(String) -> Error = Error::Internal;
    let _: Severity = Severity::Error;
    let _: Severity = Severity::Warning;
    let _: TokenClass = TokenClass::Keyword;
    let _: TokenClass = TokenClass::Comment;
    let _: TokenClass = TokenClass::Text;
    let _: TokenClass = TokenClass::Number;
    let _: TokenClass = TokenClass::Operator;
    let _: TokenClass = TokenClass::Decision;
    let _: TokenClass = TokenClass::Type;
    let _: TokenClass = TokenClass::Value;
    let _: TokenClass = TokenClass::Event;
    let _: TokenClass = TokenClass::Process;
    let _: TokenClass = TokenClass::State;
    let _: TokenClass = TokenClass::Name;
    let _: LogAction = LogAction::Skipped;
    let _: LogAction = LogAction::FoundValid;
    let _: LogAction = LogAction::FoundInvalid;
    let _: LogAction = LogAction::Relaxed;
    let _: LogAction = LogAction::Kept;
    let _: LogAction = LogAction::BadRegion;
    let _: LogAction = LogAction::Maximal;
    let _: fn(Candidate) -> Flaw = Flaw::Fails;
    let _: fn(String) -> Flaw = Flaw::IllFormed;
    let _: Freedom = Freedom::Fixed;
    let _: Freedom = Freedom::Required;
    let _: Freedom = Freedom::Free;
    let _: ClauseKind = ClauseKind::Safety;
    let _: ClauseKind = ClauseKind::Possible;
    let _: ClauseKind = ClauseKind::Progress;
}

fn engine() {
    use mapsynth_core::report::*;
    use mapsynth_core::{Budget, Library, Model, Solutions, decode_source, editor};
    type Answer<T> = Result<T, Error>;
    types! {
        Model: [Clone + Debug] {}
        Solutions: [] {}
        Library<'static>: [Copy + Debug] {}
    }
    let _ = |name: &'static str, source: &'static str| Library { name, source };
    let _: fn(&[u8]) -> Answer<String> = decode_source;

    let mut calls = 0;
    let budget = Budget::default()
        .with_states(0_u64)
        .with_bytes(0_u64)
        .with_clock(|| 0_f64);
    let _: Budget = budget.with_progress(|_: Progress| {
        calls += 1;
        true
    });

    let _: fn(&str, &[Library]) -> Analysis = editor::analyze;
    let _: fn(&str, &[Library], usize) -> Vec<Completion> = editor::complete;
    let _: fn(&str, &[Library], usize) -> Option<Hover> = editor::hover;
    let _: fn(&str) -> Vec<Item> = editor::declarations;

    let _: fn(&str, &[Library]) -> Result<Model, Vec<Diagnostic>> = Model::parse;
    let _: fn(&Model) -> &[Diagnostic] = Model::warnings;
    let _: fn(&Model) -> Outline = Model::outline;
    let _: fn(&Model) -> Vec<String> = Model::libraries;
    let _: fn(&Model, &Subject, &mut Budget) -> Answer<Verification> = Model::verify;
    let _: fn(&Model, &Subject, &[String]) -> Answer<Simulation> = Model::simulate;
    let _: fn(&Model, &Subject) -> Answer<String> = Model::promela;
    let _: fn(&Model) -> Answer<Vec<Decision>> = Model::decisions;
    let _: fn(&Model, &mut Budget) -> Answer<Solutions> = Model::solve;
    let _: fn(&Model, Strategy, bool, &mut Budget) -> Answer<Synthesis> = Model::synthesize;
    let _: fn(&Model, &mut Budget) -> Answer<Attack> = Model::attack;
    let _: fn(&Model, &mut Budget) -> Answer<Option<Clash>> = Model::clash;
    let _: fn(&Model, &[usize], &str) -> Answer<String> = Model::mapping_text;
    let _: fn(&Model, &Subject) -> Answer<Wiring> = Model::wiring;
    let _: fn(&Model, &[Vec<usize>]) -> Answer<Wiring> = Model::constraint_wiring;

    let _: fn(&mut Solutions, usize, &mut Budget) -> Answer<Synthesis> = Solutions::synthesis;
    let _: fn(&mut Solutions, &[Option<usize>]) -> Answer<Remaining> = Solutions::remaining;
    let _: fn(&mut Solutions, &[Option<usize>], usize, usize, &mut Budget) -> Answer<Option<Flaw>> =
        Solutions::why_not;
    let _: fn(&mut Solutions, &[Vec<usize>], usize, usize, &mut Budget) -> Answer<Option<Flaw>> =
        Solutions::why_excluded;
    let _: fn(&mut Solutions, &str, &mut Budget) -> Answer<ConstraintCheck> = Solutions::check;
    let _: fn(&mut Solutions, &str) -> Answer<Option<Repair>> = Solutions::repair;
}

fn algebra<L: Ord + Clone>(label: L) {
    use mapsynth_core::algebra::{Event, Mapping, Process, Trace, project};
    use std::collections::{BTreeMap, BTreeSet};
    let trace: Trace<L> = vec![BTreeSet::from([label.clone()])];
    let mapping: Mapping<L> = BTreeMap::new();
    let process: Process<L> = Process::new([label], [trace.clone()]);
    let _: Trace<L> = project(&trace, process.alphabet());
    let _: &BTreeSet<Event<L>> = process.events();
    let _: bool = process.has_trace(&trace);
    let _: BTreeSet<Trace<L>> = process.traces_up_to(0_usize);
    let _: Process<L> = process.parallel_composition(&process);
    let _: Process<L> = process.mapping_composition(&process, &mapping);
    let _: Process<L> = process.clone().restricted(|_: &Event<L>| true);
    let _: fn(&Process<u8>) -> &dyn Debug = |it| it;
}

fn examples() {
    use mapsynth_core::Library;
    use mapsynth_examples::*;
    types! {
        Example: [Clone + Copy + Debug + Eq + PartialEq] { name: &'static str, title: &'static str, source: &'static str }
        LessonFiles: [Clone + Copy + Debug + Eq + PartialEq] { name: &'static str, text: &'static str, start: &'static str }
    }

    const _: (&[Example], &[Library], &[LessonFiles]) = (EXAMPLES, LIBRARIES, LESSONS);
    let _: fn(&str) -> Option<&'static Example> = example;
}

fn export() {
    use mapsynth_core::report::{Error, Subject};
    use mapsynth_core::{Budget, Model};
    use mapsynth_export::{Export, Trace, export};
    types! {
        Export: [Data] {}
        Trace: [Data] {}
    }
    let _: Export = Export::Dot;
    let _: fn(Subject, Trace) -> Export = Export::Mermaid;
    let _: fn(Option<Subject>) -> Export = Export::Json;
    let _: fn(usize) -> Export = Export::Guide;
    let _ = |property: Option<String>, clause: Option<usize>| Trace::Found { property, clause };
    let _: fn(Vec<String>) -> Trace = Trace::Steps;

    let _: fn(&Model, &str, &Export, &mut Budget) -> Result<String, Error> = export;
}

fn share() {
    use mapsynth_core::{Library, report::Subject};
    use mapsynth_share::*;
    use std::collections::BTreeMap;
    types! {
        Document: [Data + Default + Eq] { title: String, source: String, libraries: BTreeMap<String, String>, example: Option<String>, exercise: Option<Box<Exercise>>, focus: Focus }
        Focus: [Data + Default + Eq] { view: Option<String>, subject: Option<Subject>, trace: Option<Trace>, position: Option<usize>, settings: BTreeMap<String, String> }
        Trace: [Data + Eq] {}
        Draft: [Data + Eq] { saved: u64, document: Document }
        Error: [Clone + Debug + Eq + PartialEq + StdError] {}
        Exercise: [Data + Default + Eq] { task: String, hint: String, start: String, goals: Vec<Goal>, editable: Vec<String>, addable: Vec<String>, unmapped: Vec<String>, also: String, lesson: Option<String> }
        Goal: [Data + Eq] {}
        Link: [Clone + Debug + Eq + PartialEq] {}
    }
    let _ = |property: String, clause: usize| Trace::Clause { property, clause };
    let _: fn(Vec<String>) -> Trace = Trace::Steps;
    let _: Error = Error::NoModel;
    let _: Error = Error::Cut;
    let _: Error = Error::Damaged;
    let _: Error = Error::TooLarge;
    let _: fn(u32) -> Error = Error::NewerLink;
    let _: Error = Error::DamagedDraft;
    let _: fn(u32) -> Error = Error::NewerDraft;
    let _: fn(Subject) -> Goal = Goal::Holds;
    let _ = |mapping: String, property: String, keeps: Vec<String>| Goal::Breaks {
        mapping,
        property,
        keeps,
    };
    let _: fn(String) -> Goal = Goal::Leaves;
    let _: fn(Document) -> Link = Link::Document;
    let _ = |name: String, focus: Focus| Link::Example { name, focus };
    let _ = |name: String, focus: Focus| Link::Lesson { name, focus };
    let _ = |id: String, focus: Focus| Link::Draft { id, focus };

    const _: usize = MAX_INFLATED_BYTES;
    let _: for<'a> fn(&'a Document, &[Library<'a>]) -> Vec<Library<'a>> = Document::libraries_over;
    let _: fn(Document, u64) -> Draft = Draft::new;
    let _: fn(&str) -> Result<Draft, Error> = Draft::parse;
    let _: fn(&Draft) -> String = Draft::to_json;
    let _: fn(&str) -> Result<Link, Error> = Link::parse;
    let _: fn(&str, &Focus) -> Option<Link> = Link::short;
    let _: fn(&Link) -> Result<String, Error> = Link::to_fragment;
}

fn teach() {
    use mapsynth_core::report::{Error, Item, Subject};
    use mapsynth_core::{Budget, Library};
    use mapsynth_share::{Document, Exercise, Goal};
    use mapsynth_teach::*;
    type Answer<T> = Result<T, Error>;
    types! {
        Mark: [Data + Copy + Eq + Ord + PartialOrd] {}
        Grade: [Data] { mark: Mark, checks: Vec<Check> }
        Check: [Data] { goal: String, mark: Mark, reason: Option<String>, subject: Option<Subject> }
        Lesson: [Clone + Copy + Debug + Eq + PartialEq] { number: usize }
    }
    let _: Mark = Mark::Pass;
    let _: Mark = Mark::Undecided;
    let _: Mark = Mark::Fail;

    // Callers can match it without a wildcard.
    let _ = |(Mark::Pass | Mark::Undecided | Mark::Fail): Mark| ();
    let _: Vec<Lesson> = course().collect();
    let _: fn(&str) -> Option<Lesson> = lesson;
    let _: [fn(&Lesson) -> &'static str; 3] = [Lesson::name, Lesson::title, Lesson::text];
    let _: fn(&Lesson) -> Exercise = Lesson::exercise;
    let _: fn(&Lesson) -> Document = Lesson::document;
    let _: fn(&Goal) -> String = describe;
    let _: fn(&Item) -> String = title_of;
    let _: fn(&Item) -> bool = can_be_editable;
    let _: fn(&Exercise, &str, &[Library], &mut Budget) -> Answer<Grade> = grade;
    let _: fn(&Exercise, &Document, &[Library], &mut Budget) -> Answer<Grade> = grade_document;
    let _: fn(&str, &[Library]) -> Answer<(Exercise, Document)> = read_exercise;
    let _: fn(&str, &Exercise, &[Library]) -> Answer<Document> = read_answer;
    let _: fn(Exercise, &[String], &[Library], &mut Budget) -> Answer<(Exercise, Grade)> = prepare;
}
