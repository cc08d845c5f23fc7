//! Labels and mappings as text. What is printed as a mapping can be read back as one.

use super::*;
use alloc::{format, string::ToString};

/// Puts the texts of a type's slots together as a literal.
pub fn literal(ty: &Type, leaves: &[String]) -> String {
    match ty {
        Type::Record { optional: true, .. } if leaves[0] != "true" => leaves[0].clone(),
        Type::Record { record, optional } => format!(
            "{}{}",
            record.name,
            positional(record, &leaves[usize::from(*optional)..])
        ),
        Type::List(element, _) => {
            let items: Vec<String> = leaves
                .chunks(element.width())
                .map(|item| literal(element, item))
                .collect();
            format!("[{}]", items.join(", "))
        }
        Type::Scalar { .. } => leaves[0].clone(),
    }
}

fn positional(record: &Record, leaves: &[String]) -> String {
    let fields: Vec<String> = record
        .fields
        .iter()
        .map(|field| literal(&field.ty, &leaves[field.range()]))
        .collect();
    format!("({})", fields.join(", "))
}

fn all_none(leaves: &[String]) -> bool {
    leaves.iter().all(|leaf| leaf == "none")
}

/// As [`literal`], but records take their `shown` form, and lists in one read like a URL's query.
fn shown(ty: &Type, leaves: &[String]) -> String {
    match ty {
        Type::Record { record, optional } if !(*optional && all_none(leaves)) => {
            match &record.shown {
                Some(segments) => fill_in(segments, record, &leaves[usize::from(*optional)..]),
                None => literal(ty, leaves),
            }
        }
        Type::List(element, _) => {
            let filled = leaves
                .chunks(element.width())
                .enumerate()
                .filter(|(_, item)| !all_none(item));
            filled
                .map(|(index, item)| format!("{index}={}", shown(element, item)))
                .collect::<Vec<_>>()
                .join("&")
        }
        _ => leaves[0].clone(),
    }
}

fn fill_in(segments: &[Segment], record: &Record, leaves: &[String]) -> String {
    let has_value = |segment: &Segment| matches!(segment, Segment::Field(field) if !all_none(&leaves[record.fields[*field].range()]));
    let text = |segment: &Segment| match segment {
        Segment::Text(text) => text.clone(),
        Segment::Field(field) => shown(
            &record.fields[*field].ty,
            &leaves[record.fields[*field].range()],
        ),
        Segment::Optional(inner) if inner.iter().any(has_value) => fill_in(inner, record, leaves),
        Segment::Optional(_) => String::new(),
    };
    segments.iter().map(text).collect()
}

/// How a source names the design label's slots.
#[derive(Clone, Copy)]
pub enum Naming<'a> {
    /// `session`
    Bare,
    /// `a.session`, as in the paper's constraints.
    Paper,
    /// As the left-hand side that is printed for this rule binds them.
    BoundBy(&'a Rule),
}

impl Event {
    /// The value that `domains` narrow a slot to. A type with one value does not count, as it may grow.
    fn pinned(&self, domains: &[ValueSet], slot: usize) -> Option<Value> {
        domains[slot]
            .single()
            .filter(|_| domains[slot] != self.slots[slot].domain)
    }
}

impl Program {
    pub fn value_name(&self, value: Value) -> &str {
        self.value_names
            .get(usize::from(value))
            .map_or("undefined", String::as_str)
    }

    pub fn names_of(&self, values: impl IntoIterator<Item = Value>) -> Vec<String> {
        values
            .into_iter()
            .map(|value| self.value_name(value).to_string())
            .collect()
    }

    pub fn typed_text(&self, ty: &Type, values: &[Value]) -> String {
        let leaves = self.names_of(values.iter().copied());
        match ty {
            Type::Record { .. } => shown(ty, &leaves),
            _ => literal(ty, &leaves),
        }
    }

    fn call_text(event: &Event, leaves: &[String]) -> String {
        let call = format!("{}{}", event.name, positional(&event.parameters, leaves));
        match event.has_results() {
            true => format!(
                "{call} returns {}",
                positional(&event.results, &leaves[event.result_slots()])
            ),
            false => call,
        }
    }

    pub fn label_text(&self, label: &Label) -> String {
        Self::call_text(
            &self.events[label.event],
            &self.names_of(label.values.iter().copied()),
        )
    }

    /// The request and the response, as a reader of traces sees them.
    pub fn label_halves(&self, label: &Label) -> (String, Option<String>) {
        let (event, leaves) = (
            &self.events[label.event],
            self.names_of(label.values.iter().copied()),
        );
        let request = match &event.parameters.shown {
            Some(segments) => fill_in(segments, &event.parameters, &leaves),
            None => format!("{}{}", event.name, positional(&event.parameters, &leaves)),
        };
        let results = &leaves[event.result_slots()];
        let response = event.has_results().then(|| match &event.results.shown {
            Some(segments) => fill_in(segments, &event.results, results),
            None => {
                let listed = positional(&event.results, results);
                listed[1..listed.len() - 1].to_string()
            }
        });
        (request, response)
    }

    /// A field's name as a pattern variable: one that is also a value's name would be read as the value.
    fn variable_name(&self, field: &str) -> String {
        let mut name = field.to_string();
        while self.value_names.contains(&name) {
            name.push('_');
        }
        name
    }

    pub fn source_text(
        &self,
        source: &Source,
        design: usize,
        platform: usize,
        naming: Naming,
    ) -> String {
        match source {
            Source::Constant(value) => self.value_name(*value).to_string(),
            Source::Parameter(slot) => {
                let name = &self.events[design].slots[*slot].name;
                let (root, path) = name.split_at(name.find(['.', '[']).unwrap_or(name.len()));
                match naming {
                    Naming::Bare => name.clone(),
                    Naming::Paper => format!("a.{name}"),
                    Naming::BoundBy(rule) => {
                        match self.events[design].pinned(&rule.domains, *slot) {
                            Some(value) => self.value_name(value).to_string(),
                            None => format!("{}{path}", self.variable_name(root)),
                        }
                    }
                }
            }
            Source::Lookup(table, key) => format!(
                "{}({})",
                self.tables[*table].name,
                self.source_text(key, design, platform, naming)
            ),
            Source::Echo(slot) => format!("echo {}", self.events[platform].slots[*slot].name),
            Source::Any => "any".into(),
        }
    }

    pub fn filling_text(
        &self,
        ty: &Type,
        sources: &[Source],
        design: usize,
        platform: usize,
        naming: Naming,
    ) -> String {
        let leaves: Vec<String> = sources
            .iter()
            .map(|source| self.source_text(source, design, platform, naming))
            .collect();
        literal(ty, &leaves)
    }

    /// The request and the results of an image, without the fields that have their default.
    fn image_halves(
        &self,
        design: usize,
        image: &Image,
        naming: Naming,
    ) -> (String, Option<String>) {
        let event = &self.events[image.event];
        let arguments = |record: &Record, sources: &[Source]| {
            let mut named = false;
            let written = record.fields.iter().filter_map(|field| {
                let sources = &sources[field.range()];
                named |= field.default.is_some();
                let is_default = |default: &Vec<Value>| {
                    default
                        .iter()
                        .zip(sources)
                        .all(|(value, source)| *source == Source::Constant(*value))
                };
                let text = self.filling_text(&field.ty, sources, design, image.event, naming);
                let text = if named {
                    format!("{}: {text}", field.name)
                } else {
                    text
                };
                (!field.default.as_ref().is_some_and(is_default)).then_some(text)
            });
            written.collect::<Vec<_>>().join(", ")
        };
        let results = arguments(&event.results, &image.sources[event.result_slots()]);
        let request = format!(
            "{}({})",
            event.name,
            arguments(&event.parameters, &image.sources)
        );
        (
            request,
            (!results.is_empty()).then(|| format!("returns ({results})")),
        )
    }

    pub fn image_text(&self, design: usize, image: Option<&Image>, naming: Naming) -> String {
        match image.map(|image| self.image_halves(design, image, naming)) {
            Some((request, Some(results))) => format!("{request} {results}"),
            Some((request, None)) => request,
            None => "unmapped".into(),
        }
    }

    /// The labels of an event that lie in `domains`, as a pattern.
    pub fn pattern_text(&self, event: usize, domains: &[ValueSet]) -> String {
        let event = &self.events[event];
        let field_text = |(start, field): (usize, &Field)| match event.pinned(domains, start) {
            Some(value) => self.value_name(value).to_string(),
            None => self.variable_name(&field.name),
        };
        let fields: Vec<String> = event.fields().map(field_text).collect();
        let (parameters, results) = fields.split_at(event.parameters.fields.len());
        match results {
            [] => format!("{}({})", event.name, parameters.join(", ")),
            _ => format!(
                "{}({}) returns ({})",
                event.name,
                parameters.join(", "),
                results.join(", ")
            ),
        }
    }

    /// Source text for a mapping without choices.
    pub fn mapping_text(&self, mapping: &Mapping, name: &str) -> String {
        const SHORT_LINE: usize = 72;
        let mut text = format!("mapping {name} {{\n");
        for rule in &mapping.rules {
            let pattern = self.pattern_text(rule.event, &rule.domains);
            let (image, naming) = (rule.images[0].as_ref(), Naming::BoundBy(rule));
            let line = format!(
                "  {pattern} -> {}\n",
                self.image_text(rule.event, image, naming)
            );
            text += &match image
                .filter(|_| line.len() > SHORT_LINE)
                .map(|image| self.image_halves(rule.event, image, naming))
            {
                Some((request, Some(results))) => {
                    format!("  {pattern} ->\n    {request}\n    {results}\n")
                }
                Some((request, None)) => format!("  {pattern} ->\n    {request}\n"),
                None => line,
            };
        }
        text + "}\n"
    }

    /// `forward`, or `writeBob(secret)` where `domains` narrow the event.
    pub fn case_text(&self, event: usize, domains: &[ValueSet]) -> String {
        let event = &self.events[event];
        let narrowed = domains
            .iter()
            .zip(&event.slots)
            .filter(|(domain, slot)| **domain != slot.domain);
        match self.names_of(narrowed.filter_map(|(domain, _)| domain.single())) {
            values if values.is_empty() => event.name.clone(),
            values => format!("{}({})", event.name, values.join(", ")),
        }
    }

    /// The labels that a decision applies to.
    pub fn decision_domains(&self, space: &Space, decision: usize) -> Vec<ValueSet> {
        let mut domains = space.mapping.rules[space.decisions[decision].rule]
            .domains
            .clone();
        for (slot, value) in space
            .choice(decision)
            .by
            .iter()
            .zip(&space.decisions[decision].case)
        {
            domains[*slot] = ValueSet::only(*value);
        }
        domains
    }

    pub fn decision_name(&self, space: &Space, decision: usize) -> String {
        let event = space.mapping.rules[space.decisions[decision].rule].event;
        let case = self.case_text(event, &self.decision_domains(space, decision));
        match &space.choice(decision).part {
            Some(part) => format!("{case}.{}", part.name),
            None => case,
        }
    }

    pub fn option_text(
        &self,
        space: &Space,
        decision: usize,
        option: usize,
        naming: Naming,
    ) -> String {
        let (rule, choice) = (
            &space.mapping.rules[space.decisions[decision].rule],
            space.choice(decision),
        );
        match (&choice.part, &rule.images[0]) {
            (Some(part), Some(image)) => self.filling_text(
                &part.ty,
                &choice.options[option],
                rule.event,
                image.event,
                naming,
            ),
            _ => self.image_text(rule.event, rule.images[option].as_ref(), naming),
        }
    }
}
