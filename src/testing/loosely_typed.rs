//! Random programs whose parts mostly fit together, so that some have a type and some just miss one.

use proptest::prelude::*;

#[derive(Clone, PartialEq)]
enum Type {
    Int,
    Bool,
    List,
    Proc(Vec<Type>, Box<Type>),
}

pub fn loosely_typed_programs() -> impl Strategy<Value = String> {
    (any::<bool>(), proptest::collection::vec(any::<u8>(), 20..150)).prop_map(|(types_come_first, tape)| {
        let mut generator =
            Generator { types_come_first, tape: tape.into_iter(), scope: vec![("x".into(), Type::Int)] };
        let whole = generator.any_type(2);
        format!("% lang: {}\n{}", if types_come_first { "eopl2-typed" } else { "inferred" }, generator.exp(&whole, 4))
    })
}

struct Generator {
    types_come_first: bool,
    tape: std::vec::IntoIter<u8>,
    scope: Vec<(String, Type)>,
}

impl Generator {
    fn choose(&mut self, options: usize) -> usize {
        usize::from(self.tape.next().unwrap_or(0)) % options
    }

    fn any_type(&mut self, depth: u32) -> Type {
        match self.choose(if depth == 0 { 4 } else { 6 }) {
            0 | 1 => Type::Int,
            2 => Type::Bool,
            3 => Type::List,
            _ => Type::Proc(
                (0..self.choose(3)).map(|_| self.any_type(depth - 1)).collect(),
                self.any_type(depth - 1).into(),
            ),
        }
    }

    fn exp(&mut self, wanted: &Type, depth: u32) -> String {
        let slip = (self.choose(30) == 29).then(|| self.any_type(1));
        let (wanted, inner) = (slip.as_ref().unwrap_or(wanted), depth.saturating_sub(1));
        let fitting: Vec<String> =
            self.scope.iter().filter(|(_, its_type)| its_type == wanted).map(|(name, _)| name.clone()).collect();
        let name = format!("a{}", self.scope.len());
        match (self.choose(if depth == 0 { 2 } else { 9 }), wanted) {
            (0, _) if !fitting.is_empty() => fitting[self.choose(fitting.len())].clone(),
            (2, _) => format!(
                "if {} then {} else {}",
                self.exp(&Type::Bool, inner),
                self.exp(wanted, inner),
                self.exp(wanted, inner)
            ),
            (3, _) => {
                let bound = self.any_type(2);
                let value = self.exp(&bound, inner);
                format!("let {name} = {value} in {}", self.within(vec![bound], wanted, inner))
            }
            (4, _) => {
                let operands: Vec<Type> = (0..self.choose(3)).map(|_| self.any_type(1)).collect();
                let rator = self.exp(&Type::Proc(operands.clone(), wanted.clone().into()), inner);
                format!("({rator} {})", operands.iter().map(|rand| self.exp(rand, inner)).collect::<Vec<_>>().join(" "))
            }
            (5, _) => {
                let (operand, result) = (self.any_type(1), self.any_type(1));
                self.scope.push((name.clone(), Type::Proc(vec![operand.clone()], result.clone().into())));
                let head =
                    format!("{} {name}({})", self.annotation(&result), self.parameters(std::slice::from_ref(&operand)));
                let text = format!(
                    "letrec {head} = {} in {}",
                    self.within(vec![operand], &result, inner),
                    self.exp(wanted, inner)
                );
                self.scope.pop();
                text
            }
            (6, _) if !fitting.is_empty() => {
                format!("begin set {0} = {1}; {0} end", fitting[0], self.exp(wanted, inner))
            }
            // Any name applied to any other, which is how a variable comes to occur in its own type.
            (7, _) if self.choose(4) == 0 => format!("({0} {0})", self.scope[self.scope.len() - 1].0),
            (1 | 0, Type::Int) => self.choose(3).to_string(),
            (8, Type::Int) => format!("car({})", self.exp(&Type::List, inner)),
            (_, Type::Int) => format!("-({}, {})", self.exp(wanted, inner), self.exp(wanted, inner)),
            (1 | 0, Type::Bool) => "true".into(),
            (_, Type::Bool) => format!("zero?({})", self.exp(&Type::Int, inner)),
            (1 | 0, Type::List) => "emptylist".into(),
            (_, Type::List) => format!("cons({}, {})", self.exp(&Type::Int, inner), self.exp(wanted, inner)),
            (_, Type::Proc(operands, result)) => {
                format!("proc ({}) {}", self.parameters(operands), self.within(operands.clone(), result, inner))
            }
        }
    }

    fn within(&mut self, bound: Vec<Type>, wanted: &Type, depth: u32) -> String {
        let outer = self.scope.len();
        self.scope.extend(bound.into_iter().zip(outer..).map(|(its_type, number)| (format!("a{number}"), its_type)));
        let text = self.exp(wanted, depth);
        self.scope.truncate(outer);
        text
    }

    fn parameters(&mut self, types: &[Type]) -> String {
        let first = self.scope.len();
        let parameter = |(its_type, number)| match (self.annotation(its_type), self.types_come_first) {
            (annotation, true) => format!("{annotation} a{number}"),
            (annotation, false) => format!("a{number} : {annotation}"),
        };
        types.iter().zip(first..).map(parameter).collect::<Vec<_>>().join(", ")
    }

    fn annotation(&mut self, its_type: &Type) -> String {
        if self.choose(3) == 0 { written(its_type) } else { "?".into() }
    }
}

fn written(its_type: &Type) -> String {
    match its_type {
        Type::Int => "int".into(),
        Type::Bool => "bool".into(),
        Type::List => "(listof int)".into(),
        Type::Proc(operands, result) => {
            format!("({} -> {})", operands.iter().map(written).collect::<Vec<_>>().join(" * "), written(result))
        }
    }
}
