//! `mapsynth export`.

use crate::arguments::{self, Format};
use crate::constraints;
use crate::outcome::Answer;
use mapsynth_core::report::{Error, Subject};
use mapsynth_core::{Budget, Model};
use mapsynth_export::{Export, Trace, export};
use serde_json::json;
use std::num::NonZeroUsize;

impl arguments::Export {
    pub fn run(&self, model: &Model, budget: &mut Budget) -> Result<Answer, Error> {
        self.refuse_idle_flags()?;
        let stem = self.source.file.file_stem().filter(|stem| *stem != "-");
        let stem = stem.map_or("model".into(), |stem| stem.to_string_lossy());
        let title = self.title.as_deref().unwrap_or(&stem);
        let subject = self.mapping.clone().map(Subject::Mapping);
        let from_zero = |number: NonZeroUsize| number.get() - 1;
        let guide = match self.alternative {
            Some(number) => {
                let synthesis = model.solve(budget)?.synthesis(number.get(), budget)?;
                Export::GuideFor(
                    constraints::alternative(&synthesis, number)?
                        .options
                        .clone(),
                )
            }
            None => (self.constraint.map(from_zero)).map_or(Export::BestGuide, Export::Guide),
        };
        let mut write = |what| export(model, title, &what, budget);
        let text = match self.format {
            Format::Dot => write(Export::Dot),
            Format::Mermaid => {
                let (property, clause) = (self.property.clone(), self.clause.map(from_zero));
                let trace = Trace::Found { property, clause };
                write(Export::Mermaid(subject.unwrap_or(Subject::Design), trace))
            }
            Format::Json => write(Export::Json(subject)),
            Format::Guide => write(guide),
            Format::Promela => model.promela(&subject.unwrap_or(Subject::Design)),
        }?;
        let json = json!({ "text": text });
        // Those that undermine a verdict are in the text itself.
        let warnings = match (self.format, &self.mapping) {
            (Format::Guide, _) => model.warnings_about(None)?,
            (_, Some(name)) => model.warnings_about(Some(name))?,
            _ => model.warnings().to_vec(),
        };
        Ok(Answer::new(true, text, json).despite(warnings))
    }

    /// A flag that is ignored would let the output pass for something that it is not.
    fn refuse_idle_flags(&self) -> Result<(), Error> {
        use Format::*;
        let flags: [(_, _, &[Format]); 5] = [
            (
                "--mapping",
                self.mapping.is_some(),
                &[Mermaid, Json, Promela],
            ),
            ("--property", self.property.is_some(), &[Mermaid]),
            (
                "--title",
                self.title.is_some(),
                &[Dot, Mermaid, Json, Guide],
            ),
            ("--constraint", self.constraint.is_some(), &[Guide]),
            ("--alternative", self.alternative.is_some(), &[Guide]),
        ];
        match flags
            .iter()
            .find(|(_, given, formats)| *given && !formats.contains(&self.format))
        {
            Some((flag, ..)) => Err(Error::Input(format!("{flag} does not go with this format"))),
            None => Ok(()),
        }
    }
}
