//! What must not be left out, each with one attack.

use super::document::{Block, Guide, Line, code, words};
use mapsynth_core::report::{Advice, Defence, Step, Threat};

impl Guide {
    pub(super) fn rules(&mut self, advice: &Advice) {
        let rules = advice.defences.iter();
        let rules = Vec::from_iter(rules.filter_map(|it| Some((it, it.threat.as_ref()?))));
        let liked = advice.defences.iter().filter(|it| it.threat.is_none());
        let liked = Vec::from_iter(liked.filter_map(preferred));
        if rules.is_empty() && liked.is_empty() {
            return;
        }
        self.heading(2, words("Rules"));
        for (index, (defence, threat)) in rules.iter().enumerate() {
            self.heading(
                3,
                words(&format!("Rule {}: ", index + 1)).code(&defence.name),
            );
            let earlier = rules[..index]
                .iter()
                .position(|it| it.1.member == threat.member);
            self.attack(words(&defence.sentence).text(" "), threat, earlier);
        }
        if !liked.is_empty() {
            self.heading(3, words("Good practice"));
            self.list(
                "No attack in the model needs these, but they are preferred:",
                liked,
            );
        }
    }

    /// `earlier` is the index of a rule that has shown it.
    fn attack(&mut self, mut lead: Line, threat: &Threat, earlier: Option<usize>) {
        if let Some(backup) = &threat.backup {
            lead = lead
                .text("Either this or ")
                .code(backup)
                .text(" is enough. ");
        }
        lead = lead.text("With ").listed(&threat.instead);
        if let Some(index) = earlier {
            let end = format!(" instead, the attack of rule {} works.", index + 1);
            return self.paragraph(lead.text(&end));
        }
        lead = lead.text(" instead, ").code(&threat.property);
        if threat.trace.is_empty() {
            return self.paragraph(lead.text(" is broken from the start."));
        }
        lead = lead.text(" is broken");
        if !threat.values.is_empty() {
            lead = lead
                .text(" by a run that ends with ")
                .listed(&threat.values);
        }
        self.paragraph(lead.text(":"));
        let step = |(index, step): (usize, &Step)| {
            let line = Line::default().text(&step.story);
            let label = step.details.last().filter(|_| index == threat.key_step);
            match label.filter(|it| !step.story.contains(&it.named_request)) {
                Some(label) => line
                    .text(" It travels as ")
                    .code(&label.named_request)
                    .text("."),
                None => line,
            }
        };
        let steps = threat.trace.iter().enumerate().map(step);
        self.blocks.push(Block::Steps(steps.collect()));
    }
}

fn preferred(defence: &Defence) -> Option<Line> {
    let preference = defence.preference.as_ref()?;
    let line = code(&defence.settings.join(", ")).text(": ");
    Some(match &*preference.description {
        "" => line.code(&format!("prefer {}", preference.text)),
        reason => line.words(reason),
    })
}
