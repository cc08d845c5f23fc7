//! The syntax tree. Nothing in it is resolved.

use crate::report::Layer;
use crate::text::source::Span;
use alloc::{boxed::Box, rc::Rc, string::String, vec::Vec};

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    /// The `design` or `platform` block that it stands in.
    pub layer: Option<Layer>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ItemKind {
    Use(Name),
    Const(Name, usize),
    Type {
        name: Name,
        data: bool,
        open: bool,
        members: Vec<Member>,
    },
    Extend(Name, Vec<Member>),
    Set {
        name: Name,
        open: bool,
        element: Name,
        members: Vec<Member>,
    },
    Record {
        name: Name,
        open: bool,
        fields: Fields,
    },
    /// `extend Query(code: Code?)`
    ExtendRecord(Name, Vec<Field>),
    Table(Table),
    /// Shared, as a formula is checked anew wherever it is used.
    Function(Rc<Function>),
    /// Without a type, it sets a switch that is declared elsewhere.
    Switch(Name, Option<TypeName>, Expr),
    Power(Power),
    Event {
        name: Name,
        parameters: Fields,
        results: Fields,
    },
    Process(Process),
    Deploy(Box<Deploy>),
    Property(Name, Vec<Clause>),
    Mapping(Name, MappingBody),
    /// With the span of its keyword.
    Synthesize(Span, MappingBody),
    Constraint(Name, Vec<Condition>),
    /// With the quoted text of its warning.
    Doubt(Box<Trigger>, Name),
    Prefer(Convention),
}

/// `prefer no data in Query, request.body`
#[derive(Debug)]
pub struct Convention {
    pub avoids: bool,
    pub contents: Vec<Name>,
    /// A record or a platform event, and perhaps one of its fields.
    pub places: Vec<(Name, Option<Name>)>,
}

/// `power [not] SWITCH "what the attacker can then do"`
#[derive(Debug)]
pub struct Power {
    pub negated: bool,
    pub switch: Name,
    pub description: Name,
}

#[derive(Debug)]
pub enum Size {
    Literal(usize, Span),
    Named(Name),
}

/// `kX`, or `session[2]` for `session1` and `session2`.
#[derive(Debug)]
pub struct Member {
    pub name: Name,
    pub count: Option<Size>,
    pub shown: Option<Name>,
}

#[derive(Debug)]
pub enum TypeName {
    Named { name: Name, optional: bool },
    List(Box<TypeName>, Size, Span),
}

#[derive(Debug)]
pub struct Field {
    pub name: Name,
    pub ty: TypeName,
    pub default: Option<Expr>,
    /// It is declared after a `..`.
    pub by_name: bool,
    pub shown: Option<Name>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Fields {
    pub fields: Vec<Field>,
    pub shown: Option<Name>,
}

#[derive(Debug)]
pub struct Table {
    pub name: Name,
    pub key: TypeName,
    pub value: TypeName,
    /// `None` for `in order`.
    pub entries: Option<Vec<(Expr, Name)>>,
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Field>,
    pub result: TypeName,
    /// After `=`. Without one, each application is a value of its own.
    pub formula: Option<Expr>,
    pub reveals: Vec<Reveal>,
}

/// `reveals a, b to KEY`
#[derive(Debug)]
pub struct Reveal {
    pub parameters: Vec<Name>,
    pub key: Option<Expr>,
}

#[derive(Debug)]
pub struct Process {
    pub name: Name,
    pub observer: bool,
    /// Each node on it is a run.
    pub is_host: bool,
    pub parameters: Vec<Field>,
    /// Each node gets a new value for each.
    pub fresh: Vec<Field>,
    pub knows: Vec<Expr>,
    pub variables: Vec<Variable>,
    pub states: Vec<State>,
}

#[derive(Debug)]
pub struct Variable {
    pub name: Name,
    pub key: Option<TypeName>,
    /// `None` for a set, which has only keys.
    pub ty: Option<TypeName>,
    pub initial: Option<Expr>,
    pub span: Span,
}

#[derive(Debug)]
pub struct State {
    pub name: Name,
    pub parameters: Vec<Field>,
    pub transitions: Vec<Transition>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Send,
    Receive,
    Overhear,
    Observe,
}

/// Which labels of an event an observer or a property looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Route {
    Either,
    Sent,
    Handed,
}

/// `x in T`, after `for`, `all` or `some`.
#[derive(Debug)]
pub struct Binder {
    pub name: Name,
    pub range: Name,
}

#[derive(Debug)]
pub struct Transition {
    pub binders: Vec<Binder>,
    pub direction: Direction,
    pub mapped: bool,
    /// `intercept` is an `overhear` with this set.
    pub intercepts: bool,
    pub trigger: Trigger,
    pub using: Option<Name>,
    /// A value that the sender adds wherever the mapping puts it.
    pub with: Option<Expr>,
    /// The field after `with VALUE in`.
    pub form: Option<Expr>,
    /// The fields that a `mapped send` fills, whatever the design label has for them.
    pub fills: Vec<Expr>,
    /// A `recv` that takes an image in place of those who listen to it.
    pub instead: bool,
    /// The fields that an `overhear` is limited to.
    pub only: Vec<Expr>,
    pub updates: Vec<Update>,
    pub target: Option<Expr>,
    /// The quoted text after `told`.
    pub told: Option<Name>,
    pub shown: Option<Name>,
    /// From `send` or `recv` up to the guard.
    pub head: Span,
    pub span: Span,
}

/// A label pattern with its guard, or in a property a condition on states.
#[derive(Debug)]
pub struct Trigger {
    pub route: Route,
    pub subject: Expr,
    pub from: Option<Expr>,
    pub guard: Option<Expr>,
    /// The nodes that a property's run leaves out.
    pub without: Vec<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpdateKind {
    Assign,
    Insert,
    Remove,
}

#[derive(Debug)]
pub struct Update {
    pub target: Expr,
    pub kind: UpdateKind,
    pub value: Expr,
}

#[derive(Debug)]
pub struct Deploy {
    pub name: Option<Name>,
    /// `deploy A[2] = …` makes the runs `A1` and `A2`.
    pub count: Option<Size>,
    pub first: Call,
    pub second: Option<Call>,
}

#[derive(Debug)]
pub struct Clause {
    pub binders: Vec<Binder>,
    pub claim: Claim,
    /// Without the binders.
    pub span: Span,
}

#[derive(Debug)]
pub enum Claim {
    Never(Trigger),
    Always(Trigger),
    Possible(Trigger),
    After(Box<Trigger>, Trigger),
}

#[derive(Debug)]
pub struct MappingBody {
    pub base: Option<Name>,
    pub lines: Vec<MappingLine>,
}

#[derive(Debug)]
pub enum MappingLine {
    Rule(Call, Expr),
    /// `forward.query[1] = any`
    Change(Expr, Expr),
    /// `checksVerifier = false`
    Switch(Name, Expr),
    Where(Condition),
    /// With the span of its keyword.
    Prefer(Span, Condition),
    /// `may drop reply.sender, …`
    MayDrop(Vec<Expr>),
}

#[derive(Debug)]
pub struct Condition {
    pub event: Option<Name>,
    pub expr: Expr,
    pub span: Span,
}

#[derive(Debug)]
pub struct Call {
    pub name: Name,
    pub arguments: Arguments,
    pub results: Option<Arguments>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct Arguments {
    pub list: Vec<(Option<Name>, Expr)>,
    /// Has a `..`: the other fields are free.
    pub rest: bool,
    /// How many entries of `list` come after the last `..`.
    pub after_rest: usize,
    /// `for f: EXPR`, for the fields that are not in `list`.
    pub each: Option<Box<(Name, Expr)>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Name(Name),
    Number(usize),
    Wildcard,
    /// `..` in a list.
    Rest,
    Call(Box<Call>),
    Index(Box<Expr>, Box<Expr>),
    Field(Box<Expr>, Name),
    List(Vec<Expr>),
    Set(Vec<Expr>),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    Implies(Box<Expr>, Box<Expr>),
    Equal(Box<Expr>, Box<Expr>),
    In(Box<Expr>, Box<Expr>),
    Knows(Box<Expr>, Box<Expr>),
    At(Box<Expr>, Name),
    If(Box<[Expr; 3]>),
    Quantified {
        all: bool,
        binder: Box<Binder>,
        body: Box<Expr>,
    },
    Any,
    Echo(Box<Expr>),
    Unmapped,
    Decision {
        by: Vec<Name>,
        options: Option<Vec<Expr>>,
    },
}

impl Expr {
    pub fn as_name(&self) -> Option<&Name> {
        match &self.kind {
            ExprKind::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether a name stands in it, other than as the variable of an `all` or `some`.
    pub fn mentions(&self, word: &str) -> bool {
        let inside = |expr: &Expr| expr.mentions(word);
        match &self.kind {
            ExprKind::Name(name) => name.text == word,
            ExprKind::Call(call) => {
                let results = call.results.iter().flat_map(Arguments::values);
                call.arguments.values().chain(results).any(inside)
            }
            ExprKind::Field(inner, _) | ExprKind::Not(inner) | ExprKind::At(inner, _) => {
                inside(inner)
            }
            ExprKind::Index(a, b)
            | ExprKind::Implies(a, b)
            | ExprKind::Equal(a, b)
            | ExprKind::In(a, b)
            | ExprKind::Knows(a, b) => inside(a) || inside(b),
            ExprKind::List(parts)
            | ExprKind::Set(parts)
            | ExprKind::And(parts)
            | ExprKind::Or(parts) => parts.iter().any(inside),
            ExprKind::If(parts) => parts.iter().any(inside),
            ExprKind::Quantified { binder, body, .. } => binder.name.text != word && inside(body),
            _ => false,
        }
    }

    pub fn is_none(&self) -> bool {
        self.as_name().is_some_and(|name| name.text == "none")
    }
}

impl Name {
    /// `session2` of `session[3]`.
    pub fn numbered(&self, number: usize) -> Name {
        Name {
            text: alloc::format!("{}{number}", self.text),
            span: self.span,
        }
    }

    pub fn to_expr(&self) -> Expr {
        Expr {
            kind: ExprKind::Name(self.clone()),
            span: self.span,
        }
    }
}

impl Arguments {
    pub fn values(&self) -> impl Iterator<Item = &Expr> {
        self.list.iter().map(|entry| &entry.1)
    }
}
