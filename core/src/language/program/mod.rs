//! The checked model: names are resolved, types are spread into slots, and `for` is expanded.
//!
//! The state of all the processes is one row of cells, each holding a value or a state's number.

mod assumptions;
mod caveat;
mod conventions;
mod derivation;
mod function;
mod label_text;
mod local;
mod lookup;
mod mapping;
mod mapping_text;
mod mentions;
mod options;
mod outline;
mod part;
mod placement;
mod space;
mod term;
mod types;
mod values;
mod witness;

pub use crate::language::syntax::ast::{Direction, Route};
pub use assumptions::{Assumptions, NamedType, Numbered, Power};
pub use caveat::{Caveat, Concern};
pub use conventions::*;
pub use derivation::*;
pub use function::{Function, Parameter, Reveal};
pub use local::Alone;
pub use lookup::find_named;
pub use mapping::*;
pub use mapping_text::Naming;
pub use mentions::{Slots, slots_in};
pub use part::Part;
pub use placement::{Holding, Placement};
pub use space::*;
pub use term::*;
pub use types::*;
pub use values::*;
pub use witness::Witness;

use crate::report::{Layer, Subject, Verification};
use crate::text::source::{Sources, Span};
use alloc::{boxed::Box, string::String, sync::Arc, vec::Vec};
use core::ops::Range;
use core::panic::AssertUnwindSafe;

#[derive(Debug, Default)]
pub struct Program {
    pub sources: Sources,
    pub value_names: Vec<String>,
    /// The values that a `shown` text spells otherwise, by their names.
    pub spellings: Vec<(String, String)>,
    /// Of the types and sets. In a pattern, such a name is no variable.
    pub range_names: Vec<String>,
    /// The values that cannot be guessed.
    pub data: Knowledge,
    pub derivations: Vec<Derivation>,
    pub tables: Vec<Table>,
    pub functions: Vec<Function>,
    pub events: Vec<Arc<Event>>,
    pub nodes: Vec<Node>,
    pub machines: Vec<Machine>,
    pub initial_cells: Vec<Value>,
    /// Those of the clauses, then their premises.
    pub goals: Vec<Goal>,
    pub clause_goals: usize,
    /// For each goal, the nodes that neither send nor lend on the way to it.
    pub absent: Vec<Vec<usize>>,
    pub properties: Vec<Declaration>,
    pub clauses: Vec<Clause>,
    pub mappings: Vec<(Declaration, Mapping)>,
    pub space: Option<Space>,
    /// The `prefer` lines outside the `synthesize` block, the weightiest first.
    pub conventions: Vec<ConventionLine>,
    pub constraints: Vec<(Declaration, Vec<Condition>)>,
    /// Platform labels that a mapping is warned of, each with the text.
    pub doubts: Vec<(Trigger, String)>,
    pub caveats: Vec<Caveat>,
    pub assumptions: Assumptions,
    pub switched: Vec<Switched>,
    pub typed: Vec<TypedValue>,
    /// The mappings that answers about the space have verified so far.
    pub verified: AssertUnwindSafe<spin::Mutex<Vec<(Subject, Verification)>>>,
    pub mentions: AssertUnwindSafe<spin::Once<mentions::Mentions>>,
}

/// A transition that reads a switch. If it is off under every mapping, its machine lacks it.
#[derive(Debug)]
pub struct Switched {
    pub machine: usize,
    pub span: Span,
    pub by_default: Transition,
}

/// The value after a `with`.
#[derive(Debug)]
pub struct TypedValue {
    pub machine: usize,
    pub written: usize,
    pub value: Value,
    /// The name of its node.
    pub deployed: Span,
}

#[derive(Clone, Debug)]
pub struct Declaration {
    pub name: String,
    pub name_span: Span,
    pub span: Span,
}

#[derive(Debug)]
pub struct Table {
    pub name: String,
    pub keys: ValueSet,
    pub range: ValueSet,
    /// Indexed by value; `none` where the table has no entry.
    pub entries: Vec<Value>,
}

#[derive(Debug)]
pub struct Node {
    pub name: String,
    /// The node as a value of the type `Node`.
    pub value: Value,
    pub design: Option<usize>,
    pub platform: Option<usize>,
    /// Of the runs that listen to a message, one takes it.
    pub is_run: bool,
}

/// A running process, with its arguments filled in.
#[derive(Debug)]
pub struct Machine {
    pub name: String,
    pub layer: Layer,
    pub node: Option<usize>,
    pub knows: Knowledge,
    /// The cell that holds its state's number.
    pub control: usize,
    pub variables: Vec<Variable>,
    /// The cells that hold the parameters of its current state. The rest of them are `none`.
    pub arguments: Range<usize>,
    pub states: Vec<State>,
    pub transitions: Vec<Transition>,
    /// The transitions as written, before `for` is expanded.
    pub written: Vec<Written>,
    /// For each event that it has a `recv` for: the labels that it listens to.
    pub listens: Vec<(usize, Term)>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub first_cell: usize,
    /// A map has one entry for each key. A set is a map to `true` or `none`.
    pub keys: Option<Type>,
    pub ty: Type,
    pub is_set: bool,
    pub name_span: Span,
}

#[derive(Debug)]
pub struct State {
    pub declaration: Declaration,
    pub parameters: Vec<Variable>,
    pub transitions: Range<usize>,
}

#[derive(Debug)]
pub struct Written {
    pub from: usize,
    pub targets: Vec<usize>,
    pub head: Span,
    pub guard: Option<Span>,
    pub updates: Vec<Span>,
    pub target: Option<Span>,
    /// The text after `told`, as written.
    pub told: Option<(String, Span)>,
    /// A few words that stand for it in a picture.
    pub shown: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub written: usize,
    pub direction: Direction,
    pub mapped: bool,
    pub using: Option<usize>,
    /// The open slots that the process fills itself, though it has a `using`.
    pub unlent: Vec<usize>,
    /// For `recv`: it takes the image of a design label in place of all who listen to either.
    pub instead: bool,
    /// It exists only under the mappings that make all these placements.
    pub requires: Vec<Placement>,
    /// For `overhear`: the slots that it learns.
    pub heard: Vec<usize>,
    /// For `overhear`: whether a sender that waits for no results goes on, though nobody takes its label.
    pub intercepts: bool,
    pub trigger: Trigger,
    pub updates: Vec<Update>,
    pub target: Target,
}

/// The labels that a transition or a property is about.
#[derive(Clone, Debug)]
pub struct Trigger {
    pub event: usize,
    pub route: Route,
    /// What each slot must equal, where the pattern says.
    pub pattern: Vec<Option<Term>>,
    pub guard: Term,
}

/// Stores a value. When it is outside `domain`, the transition cannot happen.
#[derive(Clone, Debug)]
pub struct Update {
    pub address: Address,
    pub value: Term,
    pub domain: ValueSet,
}

#[derive(Clone, Debug)]
pub enum Target {
    Stay,
    /// The updates set the state's parameters.
    State(usize, Vec<Update>),
    If(Term, Box<Target>, Box<Target>),
}

#[derive(Debug)]
pub enum Goal {
    State(Term),
    Event(Trigger),
}

#[derive(Debug)]
pub struct Clause {
    pub property: usize,
    pub text: String,
    pub claim: Claim,
    /// For a safety clause: a goal that some run must meet, or the clause says nothing.
    pub premise: Option<usize>,
    /// For a safety clause with `from` or `sent`: the goal of a forgery that these words let pass.
    pub forgery: Option<usize>,
}

/// The numbers are goals.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Never(usize),
    Possible(usize),
    After(usize, usize),
}

/// A set of goals, one bit each.
pub type Marks = u64;

impl Machine {
    pub fn listens_to(&self, event: usize) -> Option<&Term> {
        self.listens
            .iter()
            .find(|entry| entry.0 == event)
            .map(|entry| &entry.1)
    }

    /// The cells of its variables and its states' parameters, each with what it can hold.
    pub fn cell_domains(&self) -> impl Iterator<Item = (usize, ValueSet)> {
        let parameters = self.states.iter().flat_map(|state| &state.parameters);
        let variables = self.variables.iter().chain(parameters);
        variables.flat_map(|variable| {
            variable
                .cells()
                .zip(variable.ty.domains().into_iter().cycle())
        })
    }

    /// All its cells but the control cell.
    pub fn value_cells(&self) -> Range<usize> {
        self.control + 1..self.arguments.end
    }
}

impl Variable {
    /// The checker adds these, for terms that a run passes on.
    pub fn is_unopened(&self) -> bool {
        self.name.starts_with("unopened ")
    }

    pub fn key_values(&self) -> Option<ValueSet> {
        self.keys.as_ref().and_then(Type::values)
    }

    pub fn cells(&self) -> Range<usize> {
        self.first_cell
            ..self.first_cell + self.key_values().map_or(1, ValueSet::len) * self.ty.width()
    }
}

impl Node {
    pub fn machines(&self) -> impl Iterator<Item = usize> {
        self.design.into_iter().chain(self.platform)
    }
}

impl Trigger {
    /// Whether its pattern is all that it asks for.
    pub fn is_unconditional(&self) -> bool {
        let is_trivial =
            matches!(&self.guard, Term::And(tests) if tests.iter().all(|test| *test == Term::TRUE));
        self.route == Route::Either && is_trivial
    }

    /// The one value that the pattern allows in a slot, if it names one.
    pub fn constant_at(&self, slot: usize) -> Option<Value> {
        self.pattern[slot].as_ref().and_then(Term::constant)
    }

    pub fn terms(&self) -> impl Iterator<Item = &Term> {
        self.pattern.iter().flatten().chain([&self.guard])
    }
}

impl Event {
    /// Whether a pattern, or one of the terms beside it, needs a response.
    pub fn needs_results<'t>(
        &self,
        trigger: &Trigger,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> bool {
        let is_result = |term: &Term| matches!(term, Term::Slot(slot) if self.is_result(*slot));
        trigger.pattern[self.result_slots()]
            .iter()
            .any(Option::is_some)
            || terms.into_iter().any(|term| term.any(is_result))
    }
}

impl Target {
    /// Calls `visit` with each branch that is no `if`, and `test` with each condition.
    pub fn walk<'a>(&'a self, test: &mut impl FnMut(&'a Term), visit: &mut impl FnMut(&'a Target)) {
        match self {
            Target::If(condition, yes, no) => {
                test(condition);
                yes.walk(test, visit);
                no.walk(test, visit);
            }
            leaf => visit(leaf),
        }
    }
}

impl Transition {
    /// The slots that an `overhear` learns. A request that nobody answers has no results.
    pub fn heard_of(&self, event: &Event, unanswered: bool) -> Vec<usize> {
        let heard = self.heard.iter().copied();
        heard
            .filter(|slot| !(unanswered && event.is_result(*slot)))
            .collect()
    }

    /// The node whose knowledge fills a slot of a `using` send, unless the process fills it itself.
    pub fn lender_for(&self, slot: usize) -> Option<usize> {
        self.using
            .filter(|_| self.leaves_open(slot) && !self.unlent.contains(&slot))
    }

    /// Whether its process must take what it matches.
    pub fn listens(&self) -> bool {
        self.direction == Direction::Receive && !self.instead
    }

    /// Whether the pattern leaves a slot's value to be chosen.
    pub fn leaves_open(&self, slot: usize) -> bool {
        // A pattern that reads its own slot narrows the choice, and does not make it.
        let is_free = |term: &Term| {
            matches!(term, Term::Slot(_)) || term.any(|term| *term == Term::Slot(slot))
        };
        self.trigger.pattern[slot].as_ref().is_none_or(is_free)
    }

    pub fn terms(&self) -> Vec<&Term> {
        let mut terms: Vec<&Term> = self.trigger.terms().collect();
        let mut updates: Vec<&Update> = self.updates.iter().collect();
        self.target
            .walk(&mut |condition| terms.push(condition), &mut |target| {
                if let Target::State(_, arguments) = target {
                    updates.extend(arguments);
                }
            });
        for update in updates {
            terms.push(&update.value);
            terms.extend(update.address.key.as_ref().map(|key| &key.term));
        }
        terms
    }
}

impl Goal {
    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Goal::State(term) => alloc::vec![term],
            Goal::Event(trigger) => trigger.terms().collect(),
        }
    }
}

impl Program {
    pub fn node_of(&self, value: Value) -> Option<usize> {
        self.nodes.iter().position(|node| node.value == value)
    }

    /// The node or observer by whose name a property reads a machine's variables.
    pub fn owner_name<'a>(&'a self, machine: &'a Machine) -> &'a str {
        machine
            .node
            .map_or(&machine.name, |node| &self.nodes[node].name)
    }

    /// Whether some clause asks that the system works, and not only that it is safe.
    pub fn asks_to_work(&self) -> bool {
        let mut clauses = self.clauses.iter();
        clauses.any(|clause| !matches!(clause.claim, Claim::Never(_)))
    }

    /// The named ones, and then that of the space.
    pub fn all_mappings(&self) -> impl Iterator<Item = &Mapping> + Clone {
        let named = self.mappings.iter().map(|it| &it.1);
        named.chain(self.space.iter().map(|space| &space.mapping))
    }

    /// A run need not know a parameter that it takes from a variable. It may have had it only inside a
    /// term, and what counts is that it can make the image.
    pub fn passes_on(&self, node: usize, transition: &Transition, slot: usize) -> bool {
        self.nodes[node].is_run
            && self.events[transition.trigger.event].layer == Layer::Design
            && matches!(transition.trigger.pattern[slot], Some(Term::Read(_)))
    }

    pub fn has_after_clause(&self) -> bool {
        self.clauses
            .iter()
            .any(|clause| matches!(clause.claim, Claim::After(..)))
    }

    /// The node that takes a step's label `instead`. `moves` are machines with their transitions.
    pub fn diverter(&self, mut moves: impl Iterator<Item = (usize, usize)>) -> Option<usize> {
        let diverts = |step: &(usize, usize)| self.machines[step.0].transitions[step.1].instead;
        self.machines[moves.find(diverts)?.0].node
    }

    /// The nodes that some `using` names.
    pub fn lenders(&self) -> Vec<usize> {
        let transitions = self
            .machines
            .iter()
            .flat_map(|machine| &machine.transitions);
        let mut lenders: Vec<usize> = transitions
            .filter_map(|transition| transition.using)
            .collect();
        lenders.sort_unstable();
        lenders.dedup();
        lenders
    }

    /// What a node knows at the start. In the design alone, its platform process adds nothing.
    pub fn initial_knowledge(&self, node: usize, implemented: bool) -> Knowledge {
        let machines = self.nodes[node]
            .machines()
            .map(|machine| &self.machines[machine]);
        let running = machines.filter(|machine| implemented || machine.layer == Layer::Design);
        self.closed(running.fold(Knowledge::EMPTY, |all, machine| all | machine.knows))
    }
}
