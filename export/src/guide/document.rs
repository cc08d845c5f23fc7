//! A guide as blocks of text, which the page renders and the command writes as Markdown.

use crate::markdown;
use serde::{Deserialize, Serialize};

/// An implementation guide.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Guide {
    pub blocks: Vec<Block>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Block {
    /// With its level, from 1.
    Heading(usize, Line),
    Paragraph(Line),
    Warning(Line),
    List(Vec<Line>),
    Steps(Vec<Line>),
    /// The lines of a message.
    Message(Vec<String>),
}

/// Words and code. Neither is markup.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line(Vec<(bool, String)>);

impl Line {
    /// Each with whether it is code.
    pub fn parts(&self) -> impl Iterator<Item = (bool, &str)> {
        self.0.iter().map(|(is_code, text)| (*is_code, &**text))
    }

    pub(super) fn text(mut self, text: &str) -> Self {
        match self.0.last_mut() {
            Some((false, last)) => *last += text,
            _ if text.is_empty() => {}
            _ => self.0.push((false, text.into())),
        }
        self
    }

    pub(super) fn code(mut self, code: &str) -> Self {
        self.0.push((true, code.into()));
        self
    }

    /// A sentence or a comment, which may have code between backquotes.
    pub(super) fn words(self, words: &str) -> Self {
        if !words.matches('`').count().is_multiple_of(2) || words.contains("``") {
            return self.text(words);
        }
        let add = |line: Line, (index, part): (usize, &str)| match index % 2 {
            0 => line.text(part),
            _ => line.code(part),
        };
        words.split('`').enumerate().fold(self, add)
    }

    /// `a`, `b` and `c`
    pub(super) fn listed(mut self, items: &[String]) -> Self {
        for (index, item) in items.iter().enumerate() {
            let joint = match index {
                0 => "",
                _ if index + 1 == items.len() => " and ",
                _ => ", ",
            };
            self = self.text(joint).code(item);
        }
        self
    }
}

pub(super) fn words(words: &str) -> Line {
    Line::default().words(words)
}

pub(super) fn code(code: &str) -> Line {
    Line::default().code(code)
}

impl Guide {
    pub fn markdown(&self) -> String {
        let line = |line: &Line| markdown::line(line.parts());
        let written = self.blocks.iter().map(|block| match block {
            Block::Heading(level, text) => format!("{} {}\n", "#".repeat(*level), line(text)),
            Block::Paragraph(text) => format!("{}\n", markdown::opening(line(text))),
            Block::Warning(text) => format!("> **Warning:** {}\n", line(text)),
            Block::List(items) => {
                let item = |it| format!("- {}\n", markdown::opening(line(it)));
                items.iter().map(item).collect()
            }
            Block::Steps(items) => {
                let item = |(number, it)| format!("{number}. {}\n", markdown::opening(line(it)));
                (1..).zip(items).map(item).collect()
            }
            Block::Message(lines) => markdown::fenced(lines),
        });
        written.collect::<Vec<String>>().join("\n")
    }

    pub(super) fn heading(&mut self, level: usize, text: Line) {
        self.blocks.push(Block::Heading(level, text));
    }

    /// Nothing is added for an empty one.
    pub(super) fn paragraph(&mut self, text: Line) {
        self.blocks
            .extend((!text.0.is_empty()).then_some(Block::Paragraph(text)));
    }

    /// With the words that lead to it, unless it is empty.
    pub(super) fn list(&mut self, lead: &str, items: impl IntoIterator<Item = Line>) {
        let items = Vec::from_iter(items);
        if !items.is_empty() {
            self.paragraph(words(lead));
            self.blocks.push(Block::List(items));
        }
    }
}
