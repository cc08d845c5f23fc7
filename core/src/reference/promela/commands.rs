//! The rules of a step, applied to transitions instead of states: one command for each way in
//! which a sender's transition, a rule of the mapping and the receivers' transitions fit together.

use super::fields::{Fields, among, map_operands};
use super::layout::Layout;
use super::{MOST_COMMANDS, too_large};
use crate::language::program::*;
use crate::report::{Error, Layer};
use alloc::{vec, vec::Vec};

/// A label whose values are fields of the command.
#[derive(Clone, Copy, PartialEq)]
pub struct OpenLabel {
    pub event: usize,
    pub first: usize,
    pub route: Route,
}

#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub machine: &'a Machine,
    pub transition: &'a Transition,
    pub label: OpenLabel,
}

#[derive(Clone)]
pub struct Command<'a> {
    pub fields: Fields<'a>,
    pub sender: usize,
    /// Whether it is a request that is only overheard.
    pub unanswered: bool,
    /// It is unanswered, and its sender goes on all the same.
    pub intercepted: bool,
    /// The nodes that listen to the sent design label, and must be handed another.
    misled: Vec<usize>,
    /// The design label if one is sent, then the platform label, then those handed over.
    pub labels: Vec<OpenLabel>,
    pub moves: Vec<Move<'a>>,
    /// The sent fields, each with the node that has to know it.
    pub used: Vec<(usize, Term)>,
}

impl OpenLabel {
    pub fn field(self, slot: usize) -> Term {
        Term::Slot(self.first + slot)
    }

    fn lies_in(self, domains: &[ValueSet]) -> Term {
        let slots = domains.iter().enumerate();
        Term::And(
            slots
                .map(|(slot, domain)| among(self.field(slot), *domain))
                .collect(),
        )
    }
}

pub fn is_in_state(machine: &Machine, transition: &Transition) -> Term {
    match machine.states.len() {
        1 => Term::TRUE,
        _ => Term::At(machine.control, machine.written[transition.written].from),
    }
}

pub fn all<'a>(
    layout: &'a Layout<'a>,
    mapping: Option<&Mapping>,
) -> Result<Vec<Command<'a>>, Error> {
    let (program, rules) = (
        layout.program,
        mapping.map_or(&[][..], |mapping| &mapping.rules),
    );
    let mut all = Vec::new();
    for sender in 0..program.nodes.len() {
        let empty = Command {
            fields: Fields::new(layout),
            sender,
            unanswered: false,
            intercepted: false,
            misled: Vec::new(),
            labels: Vec::new(),
            moves: Vec::new(),
            used: Vec::new(),
        };
        let mut commands = empty.sends(mapping.is_some());
        commands = expand(commands, |command| command.with_image(rules))?;
        for node in (0..program.nodes.len()).filter(|node| *node != sender) {
            commands = expand(commands, |command| command.heard_by_design(node))?;
            commands = expand(commands, |command| command.heard_by_platform(node, rules))?;
        }
        all.extend(commands.into_iter().filter_map(Command::complete));
        let attempt = Command {
            unanswered: true,
            ..empty
        };
        let attempts = expand(attempt.sends(mapping.is_some()), |command| {
            command.with_image(rules)
        })?;
        all.extend(
            attempts
                .into_iter()
                .flat_map(Command::overheard)
                .filter_map(Command::complete),
        );
        all = expand(all, |command| vec![command])?;
    }
    Ok(all)
}

fn expand<'a>(
    commands: Vec<Command<'a>>,
    ways: impl Fn(Command<'a>) -> Vec<Command<'a>>,
) -> Result<Vec<Command<'a>>, Error> {
    let expanded: Vec<_> = commands
        .into_iter()
        .flat_map(ways)
        .take(MOST_COMMANDS + 1)
        .collect();
    match expanded.len() <= MOST_COMMANDS {
        true => Ok(expanded),
        false => Err(too_large(
            MOST_COMMANDS,
            "ways for transitions to share an event",
        )),
    }
}

impl<'a> Command<'a> {
    pub fn program(&self) -> &'a Program {
        self.fields.layout.program
    }

    /// A term of a transition or a goal, as it reads this label.
    pub fn reading(&self, label: OpenLabel, term: &Term) -> Term {
        match term {
            Term::Slot(slot) => label.field(*slot),
            Term::Sender => Term::Constant(self.program().nodes[self.sender].value),
            _ => map_operands(term, &|operand| self.reading(label, operand)),
        }
    }

    pub fn matches(&self, label: OpenLabel, trigger: &Trigger) -> Term {
        let fixed = trigger.pattern.iter().enumerate();
        let fixed =
            fixed.filter_map(|(slot, term)| Some(Term::equal(Term::Slot(slot), term.clone()?)));
        self.reading(
            label,
            &Term::And(fixed.chain([trigger.guard.clone()]).collect()),
        )
    }

    fn sent(&self, layer: Layer) -> Option<OpenLabel> {
        let mut sent = self
            .labels
            .iter()
            .filter(|label| label.route == Route::Sent);
        sent.find(|label| self.program().events[label.event].layer == layer)
            .copied()
    }

    /// The label whose values travel.
    pub fn carrier(&self) -> OpenLabel {
        self.sent(Layer::Platform).unwrap_or(self.labels[0])
    }

    fn require(mut self, condition: Term) -> Option<Self> {
        self.fields = self.fields.require(condition)?;
        Some(self)
    }

    fn with_label(&self, event: usize, route: Route) -> (Self, OpenLabel) {
        let mut longer = self.clone();
        let first = longer.fields.add(&self.program().events[event]);
        let label = OpenLabel {
            event,
            first,
            route,
        };
        longer.labels.push(label);
        (longer, label)
    }

    fn transitions(
        &self,
        machine: Option<usize>,
        direction: Direction,
    ) -> impl Iterator<Item = (&'a Machine, &'a Transition)> + use<'a> {
        let machine = machine.map(|machine| &self.program().machines[machine]);
        let all = machine.into_iter().flat_map(|machine| {
            machine
                .transitions
                .iter()
                .map(move |transition| (machine, transition))
        });
        let layout = self.fields.layout;
        all.filter(move |(_, transition)| {
            transition.direction == direction
                && transition.exists_under(layout.program, layout.mapping)
        })
    }

    fn taking(
        &self,
        (machine, transition): (&'a Machine, &'a Transition),
        label: OpenLabel,
    ) -> Option<Self> {
        let mut taken = (transition.trigger.event == label.event).then(|| self.clone())?;
        taken.moves.push(Move {
            machine,
            transition,
            label,
        });
        taken.require(Term::And(vec![
            is_in_state(machine, transition),
            self.matches(label, &transition.trigger),
        ]))
    }

    /// Rule 1: a node sends a design label, or a platform label alone.
    fn sends(&self, implemented: bool) -> Vec<Self> {
        let node = &self.program().nodes[self.sender];
        let senders = [node.design, node.platform.filter(|_| implemented)];
        let sends = senders
            .into_iter()
            .flat_map(|machine| self.transitions(machine, Direction::Send));
        let each = sends.filter(|send| !send.1.mapped).filter_map(|send| {
            let (command, label) = self.with_label(send.1.trigger.event, Route::Sent);
            command.taking(send, label)
        });
        each.collect()
    }

    /// `m(design) = platform`, by this rule.
    fn mapping(
        self,
        rule: &Rule,
        image: &Image,
        design: OpenLabel,
        platform: OpenLabel,
    ) -> Option<Self> {
        fn filling(source: &Source, design: OpenLabel, platform: OpenLabel) -> Option<Term> {
            Some(match source {
                Source::Constant(value) => Term::Constant(*value),
                Source::Parameter(slot) => design.field(*slot),
                Source::Lookup(table, key) => {
                    Term::Lookup(*table, filling(key, design, platform)?.into())
                }
                Source::Apply(function, arguments) => {
                    let arguments = arguments
                        .iter()
                        .map(|argument| filling(argument, design, platform));
                    Term::Apply(*function, arguments.collect::<Option<_>>()?)
                }
                Source::Echo(slot) => platform.field(*slot),
                Source::Any => return None,
            })
        }
        let event = &self.program().events[image.event];
        let filled = image.sources.iter().enumerate();
        let filled = filled.filter(|(slot, _)| !(self.unanswered && event.is_result(*slot)));
        let filled = filled.filter_map(|(slot, source)| {
            Some(Term::equal(
                platform.field(slot),
                filling(source, design, platform)?,
            ))
        });
        let condition = Term::And(filled.chain([design.lies_in(&rule.domains)]).collect());
        self.require(condition)
    }

    /// Rule 1: a design label goes with its image, which the node's platform process sends.
    fn with_image(self, rules: &[Rule]) -> Vec<Self> {
        let Some(design) = self.sent(Layer::Design) else {
            return vec![self];
        };
        let (mut ways, mut mapped) = (Vec::new(), Vec::new());
        for rule in rules.iter().filter(|rule| rule.event == design.event) {
            let Some(image) = &rule.images[0] else {
                continue;
            };
            mapped.push(design.lies_in(&rule.domains));
            let (command, platform) = self.with_label(image.event, Route::Sent);
            let Some(command) = command.mapping(rule, image, design, platform) else {
                continue;
            };
            match self.program().nodes[self.sender].platform {
                None => ways.push(command),
                below => ways.extend(
                    self.transitions(below, Direction::Send)
                        .filter_map(|send| command.taking(send, platform)),
                ),
            }
        }
        ways.extend(self.require(Term::Or(mapped).negated()));
        ways
    }

    /// Each `overhear` of another node, with when it matches the request.
    pub fn overhearing(&self) -> Vec<(usize, &'a Transition, Term)> {
        let (program, mut heard) = (self.program(), Vec::new());
        for node in (0..program.nodes.len()).filter(|node| *node != self.sender) {
            for (machine, transition) in
                self.transitions(program.nodes[node].platform, Direction::Overhear)
            {
                let label = self.sent(Layer::Platform);
                if let Some(label) = label.filter(|label| label.event == transition.trigger.event) {
                    let when = vec![
                        is_in_state(machine, transition),
                        self.matches(label, &transition.trigger),
                    ];
                    heard.push((node, transition, Term::And(when)));
                }
            }
        }
        heard
    }

    fn overheard(self) -> Vec<Self> {
        let one_way = self
            .labels
            .iter()
            .all(|label| !self.program().events[label.event].has_results());
        let (taking, hearing): (Vec<_>, Vec<_>) = self
            .overhearing()
            .into_iter()
            .partition(|heard| one_way && heard.1.intercepts);
        let [taken, heard] =
            [taking, hearing].map(|ways| Term::Or(ways.into_iter().map(|heard| heard.2).collect()));
        let lost = Command {
            intercepted: true,
            ..self.clone()
        }
        .require(taken.clone());
        lost.into_iter()
            .chain(self.require(Term::And(vec![heard, taken.negated()])))
            .filter_map(Self::without_response)
            .collect()
    }

    /// Whether its processes stay as they are.
    pub fn stays(&self) -> bool {
        self.unanswered && !self.intercepted
    }

    /// Nobody sees the response that a sender would take, so its optional records may be absent.
    fn without_response(self) -> Option<Self> {
        let label = self.carrier();
        let event = &self.program().events[label.event];
        let records = event.result_slots().filter_map(|slot| {
            let first = label.first + slot;
            Some(first..=first + event.slots[slot].guards.as_ref()?.len())
        });
        let unread = records.filter(|fields| fields.clone().all(|it| self.fields.may_be_empty(it)));
        let absent = unread
            .flatten()
            .map(|field| among(Term::Slot(field), ValueSet::only(NONE)));
        let absent = Term::And(absent.collect());
        self.require(absent)
    }

    fn listens(&self, machine: usize, label: OpenLabel) -> Term {
        let listens = self.program().machines[machine].listens_to(label.event);
        self.reading(label, listens.unwrap_or(&Term::FALSE))
    }

    fn ignored_by(self, machine: usize, label: OpenLabel) -> Option<Self> {
        let listens = self.listens(machine, label);
        self.require(listens.negated())
    }

    fn accepted_by(&self, machine: usize, label: OpenLabel) -> Vec<Self> {
        let receives = self.transitions(Some(machine), Direction::Receive);
        receives
            .filter_map(|receive| self.taking(receive, label))
            .collect()
    }

    /// Rule 2: a process accepts a label, or does not listen to it, or takes another with its image.
    fn heard_by_design(self, node: usize) -> Vec<Self> {
        let Some((machine, label)) = self.program().nodes[node]
            .design
            .zip(self.sent(Layer::Design))
        else {
            return vec![self];
        };
        let mut ways = self.accepted_by(machine, label);
        if self.program().nodes[node].platform.is_some() && self.sent(Layer::Platform).is_some() {
            let mut misled = self.clone();
            misled.misled.push(node);
            ways.extend(misled.require(self.listens(machine, label)));
        }
        ways.extend(self.ignored_by(machine, label));
        ways
    }

    /// Rule 2 again. Rule 3: if the design process takes a label, the platform process takes its
    /// image. Rule 4: if not, it may hand a label over, and after a `mapped recv` it must.
    fn heard_by_platform(self, node: usize, rules: &[Rule]) -> Vec<Self> {
        let Some((machine, label)) = self.program().nodes[node]
            .platform
            .zip(self.sent(Layer::Platform))
        else {
            return vec![self];
        };
        let accepted = self.accepted_by(machine, label);
        if self
            .moves
            .iter()
            .any(|taken| taken.machine.node == Some(node))
        {
            return accepted;
        }
        let (mut ways, misled) = (Vec::new(), self.misled.contains(&node));
        for command in accepted {
            ways.extend(
                rules
                    .iter()
                    .flat_map(|rule| command.handing_over(node, rule, label)),
            );
            if !misled
                && command
                    .moves
                    .last()
                    .is_some_and(|taken| !taken.transition.mapped)
            {
                ways.push(command);
            }
        }
        ways.extend(self.ignored_by(machine, label).filter(|_| !misled));
        ways
    }

    fn handing_over(&self, node: usize, rule: &Rule, platform: OpenLabel) -> Vec<Self> {
        let image = rule.images[0]
            .as_ref()
            .filter(|image| image.event == platform.event);
        let ways = self.program().nodes[node]
            .design
            .zip(image)
            .and_then(|(machine, image)| {
                let (command, handed) = self.with_label(rule.event, Route::Handed);
                let sent = self
                    .sent(Layer::Design)
                    .filter(|sent| sent.event == rule.event);
                let same = sent.map_or(Term::FALSE, |sent| {
                    let slots = 0..rule.domains.len();
                    Term::And(
                        slots
                            .map(|slot| Term::equal(sent.field(slot), handed.field(slot)))
                            .collect(),
                    )
                });
                Some(
                    command
                        .mapping(rule, image, handed, platform)?
                        .require(same.negated())?
                        .accepted_by(machine, handed),
                )
            });
        ways.unwrap_or_default()
    }

    pub fn may_use(&self, node: usize, field: Term) -> Term {
        if self.knows_already(node, &self.fields.simplify(&field)) {
            return Term::TRUE;
        }
        let knower = Term::Constant(self.program().nodes[node].value);
        Term::Or(vec![
            among(field.clone(), self.fields.layout.given[node]),
            Term::Knows([knower, field].into()),
        ])
    }

    /// Records are whole or absent, results have one receiver, and nobody uses what it does not
    /// know or stores what its variable cannot hold.
    fn complete(mut self) -> Option<Self> {
        self.fields = self.fields.with_last_definitions()?;
        let (program, carrier, mut used) = (self.program(), self.carrier(), Vec::new());
        let mut conditions: Vec<Term> = self
            .moves
            .iter()
            .filter(|_| !self.stays())
            .map(|taken| self.can_store(*taken))
            .collect();
        for label in &self.labels {
            let event = &program.events[label.event];
            for (slot, declared) in event.slots.iter().enumerate() {
                for (inner, domain) in (slot + 1..).zip(declared.guards.iter().flatten()) {
                    let [whole, absent] = [*domain, ValueSet::only(NONE)]
                        .map(|values| among(label.field(inner), values));
                    conditions.push(Term::If([label.field(slot), whole, absent].into()));
                }
            }
            let takers = self.moves.iter().filter(|taken| taken.label == *label);
            let (sends, receives): (Vec<&Move>, Vec<&Move>) =
                takers.partition(|taken| taken.transition.direction == Direction::Send);
            for slot in event
                .parameter_slots()
                .filter(|_| label.route == Route::Sent)
            {
                let lender = sends
                    .first()
                    .and_then(|send| send.transition.lender_for(slot));
                let knower = lender.unwrap_or(self.sender);
                conditions.push(self.may_use(knower, label.field(slot)));
                used.push((knower, label.field(slot)));
            }
            for slot in event.result_slots().filter(|_| !self.unanswered) {
                let is_taken = self
                    .moves
                    .iter()
                    .any(|taken| taken.machine.node != Some(self.sender));
                let receiver = match receives[..] {
                    [receiver] => receiver,
                    // Its results come with those of its image.
                    [] if *label != carrier && is_taken => continue,
                    _ => return None,
                };
                let request = program.events[carrier.event].parameter_slots();
                let request: Vec<Term> = request.map(|sent| carrier.field(sent)).collect();
                let node = receiver.machine.node?;
                conditions.push(self.may_answer(node, label.field(slot), &request));
            }
        }
        Command { used, ..self }.require(Term::And(conditions))
    }
}
