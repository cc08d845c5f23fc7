//! Mappings and constraints as pictures.

use crate::{
    engine::requests::{Wire, WireConstraint},
    jobs::{Status, use_query},
    views::figure::{Figure, use_width},
    widgets::JobView,
};
use mapsynth_core::report::{Freedom, Subject, Wiring};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct MappingProps {
    pub title: AttrValue,
    pub subject: Subject,
}

#[component]
pub(crate) fn MappingPicture(props: &MappingProps) -> Html {
    let job = use_query(Some(Wire {
        subject: props.subject.clone(),
    }));
    // One mapping leaves nothing open, so nothing in it is required or free.
    let wiring = job.value().cloned().map(|mut wiring| {
        for field in wiring.rules.iter_mut().flat_map(|rule| &mut rule.fields) {
            field.freedom = Freedom::Fixed;
        }
        wiring
    });
    html! { <Wires title={&props.title} {wiring} status={job.status} /> }
}

#[derive(Properties, PartialEq)]
pub(crate) struct BriefProps {
    pub title: AttrValue,
    pub member: Vec<usize>,
    /// The decisions that it is about.
    pub marked: Vec<usize>,
}

#[component]
pub(crate) fn BriefPicture(props: &BriefProps) -> Html {
    let job = use_query(Some(Wire {
        subject: Subject::Candidate(props.member.clone()),
    }));
    html! { <Wires title={&props.title} wiring={job.value().cloned()} status={job.status} marked={props.marked.clone()} /> }
}

#[derive(Properties, PartialEq)]
pub(crate) struct ConstraintProps {
    pub title: AttrValue,
    /// For each decision, the options that it allows.
    pub options: Vec<Vec<usize>>,
}

#[component]
pub(crate) fn ConstraintPicture(props: &ConstraintProps) -> Html {
    let job = use_query(Some(WireConstraint {
        options: props.options.clone(),
    }));
    html! {
        <Wires title={&props.title} wiring={job.value().cloned()} status={job.status}>
            <strong>{ " Fixed" }</strong>{ ": given in the model. " }
            <strong>{ "Required" }</strong>{ ": only these will do. " }
            <strong>{ "Free" }</strong>{ ": every option will do." }
        </Wires>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    title: AttrValue,
    wiring: Option<Wiring>,
    status: Status,
    /// With these, it is drawn in brief.
    #[prop_or_default]
    marked: Option<Vec<usize>>,
    #[prop_or_default]
    children: Html,
}

#[component]
fn Wires(props: &Props) -> Html {
    let (node, width) = use_width();
    let picture = props.wiring.as_ref().zip(width).map(|(wiring, width)| {
        std::rc::Rc::new(match &props.marked {
            Some(marked) => mapsynth_draw::wiring_in_brief(wiring, marked, width),
            None => mapsynth_draw::wiring(wiring, width),
        })
    });
    html! {
        <div ref={node}>
            <JobView status={props.status.clone()} doing="Drawing">
                if let Some(picture) = picture {
                    <Figure title={&props.title} {picture}>
                        <p class="caption">
                            { "A wire shows where a value travels." }{ props.children.clone() }
                            if props.marked.is_some() {
                                { " What is explained above is in bold, and other fields may be left out." }
                            }
                        </p>
                    </Figure>
                }
            </JobView>
        </div>
    }
}
