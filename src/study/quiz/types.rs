//! Questions on a program's types: those of its names, of some of its calls, and of the whole.

use super::Reply;
use super::question::{Answer, Question, Topic};
use crate::eval::{Moment, StepId};
use crate::messages::{Message, types as say};
use crate::notation::{Judgements, TypeDerivation, TypeWriter};
use crate::report::type_error;
use crate::syntax::Sequel;
use crate::typing::TypeId;

const MOST_ANSWER_BYTES: usize = 56;
const MOST_STEPS: u32 = 400;

/// The last is always about the whole program.
pub fn about(writer: &TypeWriter, most: usize) -> Vec<Question> {
    let (typing, derivation) = (&writer.typing, TypeDerivation::whole(writer));
    let syntax = &typing.program.syntax;
    let place = |step: StepId| syntax.position(typing.step(step).exp);
    let is_short = |id: TypeId| typing.failure.is_none() && writer.solved(id).len() <= MOST_ANSWER_BYTES;
    let binders =
        typing.binders.iter().filter(|binder| !typing.is_declared(binder.has_type) && is_short(binder.has_type));
    let names = binders.filter_map(|binder| {
        Some((binder.step?, say::ask_name(&syntax[binder.name], place(binder.step?)), binder.has_type))
    });
    let is_telling = |step: &StepId| {
        matches!(syntax.shape(typing.step(*step).exp).sequel, Sequel::Applies | Sequel::Closes(_) | Sequel::Chooses(..))
    };
    let steps = (1..derivation.count().min(MOST_STEPS))
        .map(StepId)
        .filter(is_telling)
        .filter(|&step| is_short(typing.step(step).has_type));
    let forms = steps.map(|step| {
        (step, say::ask_form(writer.code_within(typing.step(step).exp, 40), place(step)), typing.step(step).has_type)
    });
    let mut questions: Vec<Question> =
        names.chain(forms).take(most - 1).map(|(step, prompt, id)| question(writer, step, prompt, id)).collect();
    questions.push(match type_error(writer) {
        Some(error) => Question {
            reason: say::has_none(error.title),
            answers: vec![Answer { typed: "error".into(), choice: None, reply: Reply::Right }],
            ..question(writer, StepId::ROOT, say::ask_program(), typing.steps[0].has_type)
        },
        None => question(writer, StepId::ROOT, say::ask_program(), typing.steps[0].has_type),
    });
    questions
}

fn question(writer: &TypeWriter, step: StepId, prompt: Message, id: TypeId) -> Question {
    const MOST_EQUATIONS: usize = 5;
    let typing = &writer.typing;
    let causes = typing.forcing(id);
    let told = causes.iter().take(MOST_EQUATIONS).map(|cause| {
        let equation = writer.equation(&typing.types, cause.left, cause.right).text();
        format!("`{equation}` ({})", typing.program.syntax.position(typing.step(cause.step).exp))
    });
    let told: Vec<String> = told.chain((causes.len() > MOST_EQUATIONS).then(|| "…".into())).collect();
    Question {
        moment: Moment::before(step),
        topic: Topic::Type,
        prompt,
        reason: if told.is_empty() { say::unconstrained() } else { say::follows_from(told.join(", ")) },
        answers: vec![Answer { typed: writer.solved(id), choice: None, reply: Reply::Right }],
    }
}
