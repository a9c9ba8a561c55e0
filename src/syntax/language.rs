//! The languages, and which forms each of them has.

use crate::support::{Choice, choice};

choice! {
    /// In the order in which detection tries them.
    Language {
        Let = "let",
        Proc = "proc",
        Letrec = "letrec",
        ExplicitRefs = "explicit-refs",
        ImplicitRefs = "implicit-refs",
        MutablePairs = "mutable-pairs",
        CallByReference = "call-by-reference",
        CallByName = "call-by-name",
        CallByNeed = "call-by-need",
        Eopl2 = "eopl2",
        Univalle = "univalle",
        Eopl1 = "eopl1",
        Eopl1List = "eopl1-list",
        Nameless = "nameless",
        Exceptions = "exceptions",
        Checked = "checked",
        Inferred = "inferred",
        Eopl2Typed = "eopl2-typed",
        Classes = "classes",
        Eopl2Classes = "eopl2-classes",
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edition {
    First,
    Second,
    Third,
}

/// A concrete syntax, which has one grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Concrete {
    LaterEditions,
    FirstEdition,
    FirstEditionLists,
}

/// A group of the later editions' forms that the same languages have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Core,
    Names,
    Addresses,
    Procedures,
    Recursion,
    Sequence,
    References,
    /// `deref` and `setref`, which work on what `ref` gives too.
    Dereferencing,
    /// `letref` and `ref`
    Sharing,
    Assignment,
    Pairs,
    Exceptions,
    /// `x : int`, and a declaration's result.
    Types,
    /// `int x`
    TypesFirst,
    UnknownTypes,
    Classes,
    SharedExercise,
    /// `let*`: an exercise of the third edition, which courses on the second have taken up.
    SequentialLet,
    ThirdEditionExercise,
    SecondEdition,
}

impl Form {
    /// Whether a text with it is taken for the third edition, though the second has it too.
    pub(super) fn speaks_for_third_edition(self) -> bool {
        matches!(self, Self::SequentialLet | Self::Dereferencing | Self::Sharing | Self::Exceptions)
    }
}

impl Language {
    pub fn edition(self) -> Edition {
        match self {
            Self::Eopl1 | Self::Eopl1List => Edition::First,
            Self::Eopl2 | Self::Univalle | Self::Eopl2Typed | Self::Eopl2Classes => Edition::Second,
            _ => Edition::Third,
        }
    }

    pub fn concrete(self) -> Concrete {
        match self {
            Self::Eopl1 => Concrete::FirstEdition,
            Self::Eopl1List => Concrete::FirstEditionLists,
            _ => Concrete::LaterEditions,
        }
    }

    /// The name in capitals, as the book prints it.
    pub fn title(self) -> String {
        self.word().to_uppercase()
    }

    /// Whether it has the store of chapter 4, as CLASSES does too.
    pub fn is_chapter_4(self) -> bool {
        self == Self::ExplicitRefs || self.has_implicit_refs()
    }

    /// Whether it is one of those in which every binding is a cell.
    pub fn has_implicit_refs(self) -> bool {
        matches!(self, Self::ImplicitRefs | Self::Classes) || (self.has(Form::Pairs) && !self.is_typed())
    }

    /// Whether a test has to be a boolean, and `zero?` gives one.
    pub fn has_boolean_tests(self) -> bool {
        self.edition() == Edition::Third || matches!(self, Self::Univalle | Self::Eopl2Typed)
    }

    pub fn has_assignment(self) -> bool {
        self.edition() != Edition::Third || self.has_implicit_refs() || self.is_typed()
    }

    /// Whether every program of it is checked before it runs.
    pub fn is_typed(self) -> bool {
        matches!(self, Self::Checked | Self::Inferred | Self::Eopl2Typed)
    }

    pub(super) fn has(self, form: Form) -> bool {
        use Language::*;
        match form {
            Form::Core | Form::Exceptions | Form::SharedExercise | Form::SequentialLet => true,
            Form::Names => self != Nameless,
            Form::Addresses => self == Nameless,
            Form::Procedures => self != Let,
            Form::Recursion => !matches!(self, Let | Proc),
            Form::Sequence => !matches!(self, Let | Proc | Letrec | Nameless | Exceptions),
            Form::References => matches!(self, ExplicitRefs | Checked | Inferred),
            Form::Types => self.is_typed() || self == Univalle,
            Form::TypesFirst => matches!(self, Eopl2Typed | Univalle),
            Form::UnknownTypes => self.has(Form::Types) && self != Checked,
            Form::Classes => matches!(self, Classes | Eopl2Classes | Univalle),
            Form::Dereferencing => self == ExplicitRefs || self.has_assignment(),
            Form::Assignment | Form::Sharing => self.has_assignment(),
            Form::Pairs => {
                matches!(self, MutablePairs | CallByReference | CallByName | CallByNeed | Checked | Inferred)
            }
            Form::ThirdEditionExercise => self.edition() == Edition::Third,
            Form::SecondEdition => self.edition() == Edition::Second,
        }
    }

    /// The first language of the later editions that has all of `forms`.
    pub(super) fn first_with(forms: impl Iterator<Item = Form> + Clone) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|language| language.is_guessed_from(forms.clone()) && language.edition() != Edition::First)
    }

    /// Whether it has all of `forms`, and may be taken for their language. Only annotations make that a typed one,
    /// and only objects one with classes.
    pub(super) fn is_guessed_from(self, mut forms: impl Iterator<Item = Form> + Clone) -> bool {
        let has_types = forms.clone().any(|form| matches!(form, Form::Types | Form::TypesFirst | Form::UnknownTypes));
        let has_classes = forms.clone().any(|form| form == Form::Classes);
        self != Self::Univalle
            && (has_types || !self.is_typed())
            && has_classes == self.has(Form::Classes)
            && forms.all(|form| self.has(form))
    }
}
