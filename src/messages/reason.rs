//! Why one line follows from the one before, with the run's own names and values.

catalogue! {
    start(env) => "The program is evaluated in the initial environment{env}. Press → for the first move.",
        "El programa se evalúa en el ambiente inicial{env}. Pulsa → para dar el primer paso.";
    the_end() => "That is the program's value.", "Ese es el valor del programa.";
    more_moves(count) => "(+{count} more in this line)", "(+{count} más en esta línea)";
    in_env(env) => " in {env}", " en {env}";
    and() => " and ", " y ";
    is(name, value) => "{name} is {value}", "{name} vale {value}";
    a_closure() => "a closure", "una clausura";
    a_primitive() => "a primitive", "una primitiva";
    delayed(code) => "the unevaluated {code}", "{code} sin evaluar";
    the_procedure() => "the procedure", "el procedimiento";

    constant(code) => "The constant {code} is its own value.", "La constante {code} es su propio valor.";
    lookup(name, place, value) => "Looking up {name}{place} finds {value}.", "Al buscar {name}{place} se encuentra {value}.";
    lookup_cell(name, place, cell, value) => "Looking up {name}{place} finds the cell {cell}, which holds {value}.",
        "Al buscar {name}{place} se encuentra la celda {cell}, que contiene {value}.";
    closes(env) => "The proc becomes a closure, which saves the environment{env} for its body.",
        "El proc se vuelve una clausura, que guarda el ambiente{env} para su cuerpo.";
    closes_nothing() => "The proc becomes a procedure. Under dynamic scope it saves no environment.",
        "El proc se vuelve un procedimiento. Con alcance dinámico no guarda ningún ambiente.";
    computes(code, value) => "{code} is {value}.", "{code} vale {value}.";
    computes_from(facts, code, value) => "{facts}, so {code} is {value}.", "{facts}, así que {code} vale {value}.";
    applies_primitive(code, value) => "Every operand has its value, and {code} is {value}.", "Cada operando tiene su valor, y {code} vale {value}.";
    allocates(code, cell, value) => "{code} makes the new cell {cell}, which holds {value}.", "{code} crea la celda nueva {cell}, que contiene {value}.";
    allocates_pair(code, left, right) => "{code} makes the new cells {left} and {right}.", "{code} crea las celdas nuevas {left} y {right}.";
    allocates_row(code, first, last, value) => "{code} makes the new cells {first} to {last}, each holding {value}.",
        "{code} crea las celdas nuevas de {first} a {last}, cada una con {value}.";
    allocates_nothing(code) => "{code} has no elements, so it makes no cell.", "{code} no tiene elementos, así que no crea ninguna celda.";
    passes_cell(code, cell) => "By reference, {code} is passed as its cell, {cell}, and not as what that holds.",
        "Por referencia, {code} se pasa como su celda, {cell}, y no como lo que contiene.";
    shares(name, cell) => "{name} sharing the cell {cell}", "{name} compartiendo la celda {cell}";
    reads_cell(code, cell, value) => "{code} reads the cell {cell}, which holds {value}.", "{code} lee la celda {cell}, que contiene {value}.";
    prints(code, printed, value) => "{code} prints {printed}, and itself gives {value}.", "{code} escribe {printed}, y da {value}.";
    writes(cell, new, old) => "{cell} now holds {new} in place of {old}.", "{cell} ahora contiene {new} en lugar de {old}.";
    the_cell(cell) => "The cell {cell}", "La celda {cell}";
    the_cell_of(name, cell) => "The cell of {name}, {cell},", "La celda de {name}, {cell},";
    assignment_gives(value) => "By convention, an assignment gives {value}.", "Por convención, una asignación da {value}.";
    swaps_in() => "That lasts while the body runs.", "Eso dura mientras se evalúa el cuerpo.";
    swaps_back(value) => "The body gave {value}, so the old value is swapped back.", "El cuerpo dio {value}, así que vuelve el valor anterior.";
    remembers() => "By need, the value is kept for every later use.", "Por necesidad, el valor se guarda para todo uso posterior.";
    returns(call, value) => "So {call} returns {value}.", "Así, {call} devuelve {value}.";
    both_return(call, value, outer) => "So {call} returns {value}, and so does {outer}.", "Así, {call} devuelve {value}, y {outer} también.";
    comes_to(code, value) => "{code} comes to {value}.", "{code} da {value}.";
    comes_down_to(code, how) => "{code} comes down to its last step: {how}", "{code} se reduce a su último paso: {how}";
    runs_with(call, bindings, how) => "{call} runs its body with {bindings}: {how}", "{call} evalúa su cuerpo con {bindings}: {how}";
    next_call(call) => "The next call is {call}.", "La siguiente llamada es {call}.";
    body_calls(call, bindings, next) => "The body of {call} runs with {bindings}, and comes to the call {next}.",
        "El cuerpo de {call} se evalúa con {bindings}, y llega a la llamada {next}.";
    several_moves() => "Several moves are made in this one line.", "En esta línea se hacen varios movimientos.";

    operands_first(operator, place) => "{operator} needs the values of its operands, so they are evaluated first{place}.",
        "{operator} necesita los valores de sus operandos, así que primero se evalúan{place}.";
    test_first(test, place) => "The test {test} is evaluated first{place}; both branches wait for it.",
        "Primero se evalúa la condición {test}{place}; las dos ramas la esperan.";
    right_sides_first(names, place) => "The body needs a value for {names}, so the right-hand side is evaluated first{place}.",
        "El cuerpo necesita un valor para {names}, así que primero se evalúa el lado derecho{place}.";
    parts_of_call_first(place) => "A call needs its procedure and its arguments, so those are evaluated first{place}.",
        "Una llamada necesita su procedimiento y sus argumentos, así que primero se evalúan{place}.";
    operator_first(place) => "A call needs its procedure, so the operator is evaluated first{place}.",
        "Una llamada necesita su procedimiento, así que primero se evalúa el operador{place}.";
    in_order(place) => "The parts of a begin are evaluated in order{place}; only the last one's value is kept.",
        "Las partes de un begin se evalúan en orden{place}; solo se conserva el valor de la última.";
    new_value_first(name, cell, place) => "{name} denotes the cell {cell}. Before it is written, the new value is evaluated{place}.",
        "{name} denota la celda {cell}. Antes de escribirla se evalúa el nuevo valor{place}.";
    value_first(name, place) => "The new value for {name} is evaluated first{place}.", "Primero se evalúa el nuevo valor de {name}{place}.";
    forces(name, code, env) => "{name} holds the delayed operand {code}, which is evaluated now, in the environment{env} where it was written.",
        "{name} contiene el operando diferido {code}, que se evalúa ahora, en el ambiente{env} donde se escribió.";

    takes_then() => "The test is true, so only the then branch is left.", "La condición es verdadera, así que solo queda la rama then.";
    takes_else() => "The test is false, so only the else branch is left.", "La condición es falsa, así que solo queda la rama else.";
    takes_clause() => "The test is true, so only its clause is left.", "La condición es verdadera, así que solo queda su cláusula.";
    skips_clause() => "The test is false, so the later clauses are tried.", "La condición es falsa, así que se prueban las cláusulas siguientes.";
    last_clause() => "No test was true, so only the else clause is left.", "Ninguna condición fue verdadera, así que solo queda la cláusula else.";
    binds(env, bindings) => "The body is evaluated next, in a new environment{env} that adds {bindings}.",
        "Sigue el cuerpo, en un ambiente nuevo{env} que añade {bindings}.";
    binds_recursively(env, names) => "The body is evaluated next, in a new recursive environment{env} that adds {names}, able to call itself.",
        "Sigue el cuerpo, en un ambiente recursivo nuevo{env} que añade {names}, capaz de llamarse a sí mismo.";
    expands(names) => "letrec binds {names} to a placeholder, evaluates the right-hand sides there, then assigns them.",
        "letrec liga {names} a un valor auxiliar, evalúa allí los lados derechos y luego los asigna.";
    last_part() => "Only the last part of the begin is left.", "Solo queda la última parte del begin.";
    ready(call) => "The call {call} has all its values, so it can be applied.",
        "La llamada {call} ya tiene todos sus valores, así que se puede aplicar.";
    applies(name, saved, bindings) => "The body of {name} runs in its saved environment{saved}, extended with {bindings}.",
        "El cuerpo de {name} se evalúa en su ambiente guardado{saved}, extendido con {bindings}.";
    applies_elsewhere(name, saved, bindings, caller) => "The body of {name} runs in its saved environment{saved} (not the caller's{caller}), extended with {bindings}.",
        "El cuerpo de {name} se evalúa en su ambiente guardado{saved} (no en el de quien llama{caller}), extendido con {bindings}.";
    applies_dynamically(name, caller, bindings) => "Under dynamic scope the body of {name} runs in the caller's environment{caller}, extended with {bindings}.",
        "Con alcance dinámico el cuerpo de {name} se evalúa en el ambiente de quien llama{caller}, extendido con {bindings}.";
    nothing() => "nothing", "nada";
    shares_cell(name, owner) => "{name} sharing the cell of {owner}", "{name} compartiendo la celda de {owner}";
    a_closure_saving(env) => "a closure that saves {env}", "una clausura que guarda {env}";
    rule() => "In general:", "En general:";
    locates(code, cell) => "{code} is the variable's own cell, {cell}, as a value.", "{code} es la celda misma de la variable, {cell}, como valor.";
    copies_in() => "A variable's value is copied in, to be copied back at the end.", "El valor de una variable entra como copia, y al final se copia de vuelta.";
    copy(parameter, value, variable) => "{parameter}'s {value} into {variable}", "el {value} de {parameter} a {variable}";
    copies_back(call, value, copies) => "The body of {call} gave {value}. By value-result, the call now copies back {copies}.",
        "El cuerpo de {call} dio {value}. Por valor-resultado, la llamada ahora copia de vuelta {copies}.";
    address_zero() => "address 0", "la dirección 0";
    at_address_zero(value) => "{value} at address 0", "{value} en la dirección 0";
    body_of_try_first(place) => "The first part of the try is evaluated{place}, while its handler waits for an exception.",
        "Se evalúa la primera parte del try{place}, mientras su manejador espera una excepción.";
    raised_value_first(place) => "The value to raise is evaluated first{place}.", "Primero se evalúa el valor que se va a lanzar{place}.";
    raises(value) => "{value} is raised: each step around it is abandoned, out to the nearest try.",
        "Se lanza {value}: se abandona cada paso que lo rodea, hasta el try más cercano.";
    raises_inside(code, value, place) => "{code} gets no value: {value} is raised inside it, at {place}.",
        "{code} se queda sin valor: dentro de él se lanza {value}, en {place}.";
    unwinds(code, value) => "{code} is unwound: it gets no value, and the exception {value} moves outwards.",
        "Se abandona {code}: se queda sin valor, y la excepción {value} sigue hacia afuera.";
    never_returns(call) => "So {call} never returns.", "Así, {call} nunca retorna.";
    swaps_back_anyway() => "The old value is still swapped back.", "Aun así vuelve el valor anterior.";
    nothing_raised(value) => "No exception got this far, so the try gives {value} and its handler is dropped.",
        "Ninguna excepción llegó hasta aquí, así que el try da {value} y su manejador se descarta.";
    catches(env, bindings) => "The try catches it. Its handler runs in a new environment{env}, which adds {bindings} to the try's own.",
        "El try la captura. Su manejador se evalúa en un ambiente nuevo{env}, que añade {bindings} al del try.";
}
