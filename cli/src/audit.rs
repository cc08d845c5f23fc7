//! `mapsynth audit`: reads a recording, and has its logins judged or compared with a mapping.

use crate::arguments::{Arguments, Audit, Limits};
use crate::input::{self, Input};
use crate::outcome::{Answer, Failure};
use crate::progress::with_budget;
use crate::text::audit as text;
use mapsynth_audit::{Comparison, Reading, Stress};
use mapsynth_core::report::Error;
use mapsynth_core::{Budget, Library};
use serde_json::json;

impl Audit {
    pub fn run(&self, arguments: &Arguments) -> Result<Answer, Failure> {
        let har = match &self.recording {
            Some(path) => input::read_recording(path)?,
            None => mapsynth_audit::EXAMPLE.into(),
        };
        let input = Input::of(self.model.as_deref(), &arguments.libraries)?;
        if self.model.is_some() {
            input.parse()?;
        }
        let (libraries, limits) = (input.libraries(), &arguments.limits);
        Ok(with_budget(limits, |budget| {
            if self.model.is_none() {
                return self.judge(mapsynth_audit::read(&har)?, &libraries, limits, budget);
            }
            let mapping = self.mapping.as_deref();
            let comparison =
                mapsynth_audit::compare(&har, input.text(), &libraries, mapping, budget)?;
            self.compared(comparison, &libraries, limits, budget)
        })?)
    }

    fn compared(
        &self,
        comparison: Comparison,
        libraries: &[Library],
        limits: &Limits,
        budget: &mut Budget,
    ) -> Result<Answer, Error> {
        if self.mapping.is_some() && !self.print_model {
            let conforms = comparison.departures.is_empty();
            return Ok(Answer::new(
                conforms,
                text::comparison(&comparison),
                &comparison,
            ));
        }
        let Some(mut reading) = comparison.reading.clone() else {
            let reason = "the model has no words for what was recorded, so there is no verdict";
            return Err(Error::Input(format!(
                "{reason}\n\n{}",
                text::comparison(&comparison).trim_end()
            )));
        };
        reading.notes.splice(0..0, comparison.departures);
        self.judge(vec![reading], libraries, limits, budget)
    }

    fn judge(
        &self,
        mut logins: Vec<Reading>,
        libraries: &[Library],
        limits: &Limits,
        budget: &mut Budget,
    ) -> Result<Answer, Error> {
        let count = logins.len();
        if let Some(number) = self.login.map(usize::from) {
            if number > count {
                return Err(Error::Input(format!(
                    "there is no login {number}: the recording has {count}"
                )));
            }
            logins = vec![logins.swap_remove(number - 1)];
        }
        if self.print_model {
            let [login] = &logins[..] else {
                return Err(Error::Input(format!(
                    "the recording has {count} logins: choose one with --login"
                )));
            };
            return Ok(Answer::new(
                true,
                login.model.clone(),
                json!({ "model": login.model }),
            ));
        }
        let verdicts = logins.iter().map(|login| login.judge(libraries, budget));
        let verdicts = verdicts.collect::<Result<Vec<_>, _>>()?;
        let states = limits.max_states.unwrap_or(mapsynth_audit::STRESS_STATES);
        *budget = std::mem::take(budget).with_states(states);
        let (mut texts, mut reports) = (Vec::new(), Vec::new());
        for (index, (login, verdict)) in logins.iter().zip(&verdicts).enumerate() {
            let mut stress: Vec<Stress> = Vec::new();
            let mut login = login.clone();
            while verdict.secure_if_checked
                && let Some(next) = login.stress(stress.len(), libraries, budget).transpose()
            {
                match next {
                    Ok(next) => stress.push(next),
                    // The verdict stands without them.
                    Err(Error::Cancelled) => {
                        login.notes.push(
                            "The time ran out before every stronger attacker was tried.".into(),
                        );
                        break;
                    }
                    Err(other) => return Err(other),
                }
            }
            let number = (logins.len() > 1).then(|| format!("Login {} of {count}: ", index + 1));
            texts.push(number.unwrap_or_default() + &text::login(&login, verdict, &stress));
            reports.push(json!({
                "title": login.title,
                "messages": login.messages,
                "notes": login.notes,
                "assumptions": login.assumptions,
                "secure_if_checked": verdict.secure_if_checked,
                "attack": verdict.attack,
                "repair": verdict.repair,
                "checks": verdict.checks,
                "alternatives": verdict.alternatives,
                "stress": stress,
                "model": login.model,
            }));
        }
        let all_secure = verdicts.iter().all(|it| it.secure_if_checked);
        Ok(Answer::new(
            all_secure,
            texts.join("\n"),
            json!({ "logins": reports }),
        ))
    }
}
