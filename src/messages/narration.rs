//! What the rule in use does here, and why a value is what it is.

catalogue! {
    constant() => "A constant is its own value, in any environment.", "Una constante es su propio valor, en cualquier ambiente.";
    lookup(name, env, frame) => "Look for {name} in {env}, newest frame first: {frame} binds it.",
        "Busca {name} en {env}, desde el marco más nuevo: {frame} tiene su ligadura.";
    lookup_cell(name, cell) => "{name} denotes the cell {cell}, so its value is what {cell} holds now.",
        "{name} denota la celda {cell}, así que su valor es lo que {cell} contiene ahora.";
    lookup_recursive(name, frame) => "{name} is in the recursive frame {frame}, so the lookup gives a closure that saves {frame} itself.",
        "{name} está en el marco recursivo {frame}, así que se obtiene una clausura que guarda el mismo {frame}.";
    lookup_fails(name, env) => "Look for {name} in {env}: no frame binds it.", "Busca {name} en {env}: ningún marco tiene su ligadura.";
    force_by_name(name, env) => "{name} holds a delayed operand. It is evaluated in {env}, where it was written, again at each use.",
        "{name} contiene un operando diferido. Se evalúa en {env}, donde se escribió, de nuevo en cada uso.";
    force_by_need(name, env) => "{name} holds a delayed operand. It is evaluated in {env}, where it was written, this once.",
        "{name} contiene un operando diferido. Se evalúa en {env}, donde se escribió, solo esta vez.";
    remember(name) => "The value replaces the delayed operand in the cell of {name}, for every later use.",
        "El valor reemplaza al operando diferido en la celda de {name}, para todo uso posterior.";
    operands(operator, env) => "Evaluate the operands of {operator} in {env}, then apply it to their values.",
        "Evalúa los operandos de {operator} en {env} y luego aplícalo a sus valores.";
    apply_primitive(operator) => "The operands have their values, so {operator} can be applied.",
        "Los operandos ya tienen valor, así que se puede aplicar {operator}.";
    allocate() => "Make a new cell for each value. The result says where they are.",
        "Crea una celda nueva para cada valor. El resultado dice dónde están.";
    write_cell(cell) => "Replace what {cell} holds. No environment changes, so all that share the cell see it.",
        "Reemplaza el contenido de {cell}. Ningún ambiente cambia, así que lo ve todo el que comparta la celda.";
    test() => "Evaluate the test first. Only the branch that it chooses will be evaluated.",
        "Evalúa primero la condición. Solo se evaluará la rama que ella elija.";
    choose() => "The test has its value, which chooses the branch.", "La condición ya tiene valor, y este elige la rama.";
    last_clause() => "No test before this point was true.", "Ninguna condición anterior fue verdadera.";
    let_binds(env, names) => "Evaluate each right-hand side in {env}, then the body in {env} extended with {names}.",
        "Evalúa cada lado derecho en {env} y luego el cuerpo en {env} extendido con {names}.";
    unpack(env, names) => "Evaluate the list, then the body in {env} extended with {names}, one element each.",
        "Evalúa la lista y luego el cuerpo en {env} extendido con {names}, un elemento para cada uno.";
    close(env) => "Make a closure: the body waits for a call, and {env} is saved with it.",
        "Crea una clausura: el cuerpo espera a una llamada, y {env} se guarda con él.";
    close_nothing() => "Make a procedure. Under dynamic scope it saves no environment.",
        "Crea un procedimiento. Con alcance dinámico no guarda ningún ambiente.";
    call(env) => "Evaluate the operator, then the operands, all in {env}. Then apply the procedure.",
        "Evalúa el operador y luego los operandos, todos en {env}. Después aplica el procedimiento.";
    call_by_reference() => "Evaluate the operator. A variable operand passes its own cell; any other is evaluated.",
        "Evalúa el operador. Un operando que es variable pasa su propia celda; cualquier otro se evalúa.";
    call_delayed(env) => "Evaluate the operator. A variable operand passes its own cell; any other waits, saved with {env}.",
        "Evalúa el operador. Un operando que es variable pasa su propia celda; cualquier otro espera, guardado con {env}.";
    apply(names, saved) => "The body runs in the saved environment {saved}, extended with {names}.",
        "El cuerpo se evalúa en el ambiente guardado {saved}, extendido con {names}.";
    apply_elsewhere(names, saved, caller) => "The body runs in the saved environment {saved} extended with {names}, not in the caller's {caller}.",
        "El cuerpo se evalúa en el ambiente guardado {saved} extendido con {names}, no en {caller}, el de quien llama.";
    apply_dynamic(names, caller) => "Push {names} on the caller's environment {caller}, run the body there, then pop.",
        "Apila {names} sobre {caller}, el ambiente de quien llama, evalúa allí el cuerpo y luego desapila.";
    no_names() => "no names", "ningún nombre";
    letrec(env, names) => "Extend {env} with a recursive frame for {names}, which their own bodies can see.",
        "Extiende {env} con un marco recursivo para {names}, visible desde sus propios cuerpos.";
    letrec_by_assignment(names) => "Bind {names} to a placeholder, evaluate the right-hand sides there, then assign them.",
        "Liga {names} a un valor auxiliar, evalúa allí los lados derechos y luego asígnalos.";
    begin() => "Evaluate the parts in order. Only the last one's value is kept.",
        "Evalúa las partes en orden. Solo se conserva el valor de la última.";
    assign(name) => "Evaluate the right-hand side, then put its value in the cell of {name}.",
        "Evalúa el lado derecho y luego pon su valor en la celda de {name}.";
    swap_in(name) => "Evaluate the right-hand side and swap it into the cell of {name}, for as long as the body runs.",
        "Evalúa el lado derecho y ponlo en la celda de {name} mientras dure el cuerpo.";
    swap_back(name) => "The body has its value, so the old value of {name} is swapped back.",
        "El cuerpo ya tiene valor, así que {name} recupera su valor anterior.";
    finished(value) => "Nothing is left to evaluate: the program's value is {value}.",
        "No queda nada por evaluar: el valor del programa es {value}.";

    has_value(subject, value) => "{subject} is {value}", "{subject} vale {value}";
    a_closure() => "a closure", "una clausura";
    given(fact) => "{fact} from the start: the initial environment gives it.", "{fact} desde el principio: lo da el ambiente inicial.";
    captured(fact, name, env) => "{fact} because the closure made here saves {env}, where it finds {name}.",
        "{fact} porque la clausura creada aquí guarda {env}, donde encuentra {name}.";
    bound_by_let(fact, place, env) => "{fact} because the binding at {place} put it in the new frame {env}.",
        "{fact} porque la ligadura en {place} lo puso en el nuevo marco {env}.";
    bound_by_call(fact, call, place) => "{fact} because the call {call} at {place} passes it.",
        "{fact} porque la llamada {call} en {place} lo pasa.";
    assigned(fact, code, place) => "{fact} because {code} at {place} wrote it.", "{fact} porque {code} en {place} lo escribió.";
    allocated(fact, code) => "{fact} because {code} made the cell with it.", "{fact} porque {code} creó la celda con ese valor.";
    written(fact, place) => "{fact}: it is written in the program, at {place}.", "{fact}: está escrito en el programa, en {place}.";
    computed(fact, code, place) => "{fact} because {code} at {place} computes it.", "{fact} porque {code} en {place} lo calcula.";
    made_here(place) => "The closure is made here, at {place}.", "La clausura se crea aquí, en {place}.";
    looked_up(fact, name, env) => "{fact} because {name} is looked up here, in {env}.", "{fact} porque aquí se busca {name}, en {env}.";
    apply_unevaluated(env, how) => "The body runs in {env} extended with the parameters, and no value is copied: {how}.",
        "El cuerpo se evalúa en {env} extendido con los parámetros, sin copiar valores: {how}.";
    shares_cell(parameter, operand) => "{parameter} shares the cell of {operand}", "{parameter} comparte la celda de {operand}";
    holds_thunk(parameter) => "{parameter} holds its operand, unevaluated", "{parameter} guarda su operando sin evaluar";
    computed_here(fact, place) => "{fact}: it is computed here, at {place}.", "{fact}: se calcula aquí, en {place}.";
}
