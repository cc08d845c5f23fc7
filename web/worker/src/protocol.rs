//! The messages between the page and a worker.
//!
//! They travel as postcard bytes, which take less code and time than JavaScript objects. Both
//! ends always come from one build, as the site keeps each release in a folder of its own.

use crate::Session;
use mapsynth_core::{
    Library,
    report::{Error, Partial, Progress},
};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::DeserializeOwned};
use std::collections::BTreeMap;

/// A question for a worker. Each is declared in [`crate::requests`].
pub trait Request: Clone + PartialEq + Serialize + DeserializeOwned + 'static {
    type Reply: PartialEq + Serialize + DeserializeOwned;
    const NAME: &str;
    const LANE: Lane;

    fn answer(self, session: &mut Session) -> Result<Self::Reply, Failure>;
}

/// Each lane has its own worker, so a request waits only behind others of its kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// What the editor asks at each keystroke.
    Editor,
    /// Verification, which reruns as the user types.
    Verify,
    /// The changes that are tried after a valid verdict, which nothing should wait for.
    Stress,
    /// What views need in order to draw: steps and wires.
    Draw,
    /// Graph layout, which can take long.
    Layout,
    /// The exact valid set, and questions about it.
    Solve,
    /// The best mapping, which is looked for beside the valid set.
    Best,
    /// Other searches of the mapping space. Stopping one does not lose the valid set.
    Search,
    /// Grading and exports, which should not wait behind a view's search.
    Teach,
}

/// A model's text, and the libraries that it may use, by name.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Sources {
    pub text: String,
    pub libraries: BTreeMap<String, String>,
}

impl Sources {
    pub(crate) fn libraries(&self) -> Vec<Library<'_>> {
        let libraries = self.libraries.iter();
        libraries
            .map(|(name, source)| Library { name, source })
            .collect()
    }
}

/// Why a request has no reply. None of these is a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Failure {
    /// The text has errors.
    Model,
    Engine(Error),
    /// The worker died, with these last words.
    Crashed(String),
    /// A file of the worker could not be downloaded.
    NotLoaded,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Engine(error)
    }
}

/// What a worker sends: any number of `Progress` and `Partial`, then one of the others.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub enum Message<'a> {
    Progress(Progress),
    Partial(Box<Partial>),
    Reply(&'a [u8]),
    Failed(Failure),
}

/// What the page sends: the sources, a request's name, and the encoded request.
pub type Call<'a, S, B = &'a [u8]> = (S, &'a str, B);

/// Bytes that are copied in one piece. A plain `Vec<u8>` has the same encoding, but goes a byte at a time.
#[derive(Clone, Debug, PartialEq)]
pub struct Bytes<B = Vec<u8>>(pub B);

impl<B: AsRef<[u8]>> Serialize for Bytes<B> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0.as_ref())
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&[u8]>::deserialize(deserializer).map(|bytes| Bytes(bytes.into()))
    }
}

pub fn encode<T: Serialize>(value: &T) -> Vec<u8> {
    postcard::to_allocvec(value).expect("every sequence in a message knows its length")
}

pub fn decode<'a, T: Deserialize<'a>>(bytes: &'a [u8]) -> Result<T, Failure> {
    postcard::from_bytes(bytes).map_err(|_| unreadable())
}

pub(crate) fn unreadable() -> Failure {
    Error::Internal("the page and its worker do not understand each other".into()).into()
}
