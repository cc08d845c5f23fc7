//! What a mapping puts in each request that a browser makes.

use mapsynth_core::Model;
use mapsynth_core::report::{Error, Subject, WiredRule};

/// Where named values travel.
#[derive(Clone, Copy, PartialEq)]
pub enum Part {
    Query,
    Form,
    Fragment,
    OnwardQuery,
    OnwardFragment,
    /// Of a page that posts itself.
    OnwardForm,
}

impl Part {
    pub const ALL: [(Part, &str); 6] = [
        (Part::Query, "query."),
        (Part::Form, "form."),
        (Part::Fragment, "fragment."),
        (Part::OnwardQuery, "location.query."),
        (Part::OnwardFragment, "location.fragment."),
        (Part::OnwardForm, "body."),
    ];

    pub fn is_request(self) -> bool {
        matches!(self, Part::Query | Part::Form | Part::Fragment)
    }

    pub fn prefix(self) -> &'static str {
        Part::ALL
            .iter()
            .find(|it| it.0 == self)
            .map_or("", |it| it.1)
    }

    pub fn words(self) -> &'static str {
        match self {
            Part::Query | Part::OnwardQuery => "the query",
            Part::Form | Part::OnwardForm => "a form",
            Part::Fragment | Part::OnwardFragment => "the fragment",
        }
    }
}

pub struct Field {
    /// `location.query.state`
    pub name: String,
    /// What the mapping puts there, as it is written.
    pub filling: String,
    /// It depends on the design's label.
    pub varies: bool,
    pub is_parameter: bool,
}

impl Field {
    pub fn is_filled(&self) -> bool {
        !matches!(self.filling.as_str(), "none" | "any")
    }

    /// Its part, and its name there.
    pub fn place(&self) -> Option<(Part, &str)> {
        Part::ALL
            .iter()
            .find_map(|(part, prefix)| Some((*part, self.name.strip_prefix(prefix)?)))
    }
}

pub struct Message {
    pub event: String,
    pub fields: Vec<Field>,
}

impl Message {
    fn of(rule: WiredRule) -> Self {
        let fields = rule.fields.iter().filter_map(|field| {
            let filling = field.fillings.first()?;
            Some(Field {
                name: field.port.name.clone(),
                filling: filling.text.clone(),
                varies: !filling.parameters.is_empty() || filling.text.starts_with("echo "),
                is_parameter: rule.parameters.iter().any(|it| it.name == filling.text),
            })
        });
        Message {
            fields: fields.collect(),
            event: rule.event,
        }
    }

    pub fn field(&self, name: &str) -> Option<&Field> {
        self.fields.iter().find(|it| it.name == name)
    }

    /// What a field holds, if the mapping fixes it.
    pub fn constant(&self, name: &str) -> Option<&str> {
        self.field(name)
            .filter(|it| !it.varies && it.filling != "any")
            .map(|it| it.filling.as_str())
    }
}

pub struct Expected {
    pub mapping: String,
    pub messages: Vec<Message>,
    /// Events that servers send, which no browser sees.
    pub unseen: Vec<String>,
}

impl Expected {
    pub fn of(model: &Model, mapping: String) -> Result<Self, Error> {
        let (subject, outline) = (Subject::Mapping(mapping.clone()), model.outline());
        let is_server = |name: &str| {
            let platform = outline
                .nodes
                .iter()
                .find(|it| it.name == name)
                .and_then(|it| it.platform);
            platform.is_some_and(|it| outline.machines[it].name.starts_with("Server"))
        };
        let mut unseen = Vec::new();
        for operation in model.briefing(&subject)?.operations {
            let mut senders = operation
                .duties
                .iter()
                .filter(|it| it.head.split(' ').any(|word| word == "send"))
                .peekable();
            if senders.peek().is_some() && senders.all(|it| is_server(&it.node)) {
                unseen.push(operation.event);
            }
        }
        let rules = model.wiring(&subject)?.rules.into_iter();
        let seen = rules
            .filter(|it| it.target.as_deref() == Some("request") && !unseen.contains(&it.event));
        Ok(Expected {
            messages: seen.map(Message::of).collect(),
            mapping,
            unseen,
        })
    }
}
