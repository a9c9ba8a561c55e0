//! What each sample is about, in a line.

catalogue! {
    saved_environments() => "Two closures of one text save different environments",
        "Dos clausuras del mismo texto guardan ambientes distintos";
    arithmetic() => "Variables and differences in the initial environment",
        "Variables y restas en el ambiente inicial";
    conditional() => "`if` evaluates its test, then one branch",
        "`if` evalúa su condición y luego una sola rama";
    nested_let() => "An inner binding shadows an outer one, for a while",
        "Una ligadura interna oculta a la externa, por un tiempo";
    one_call() => "A call extends the procedure's saved environment",
        "Una llamada extiende el ambiente guardado del procedimiento";
    two_calls() => "An operand is evaluated before the call is made",
        "El operando se evalúa antes de aplicar el procedimiento";
    procedure_as_argument() => "A procedure is a value like any other",
        "Un procedimiento es un valor como cualquier otro";
    currying() => "A closure outlives the call that made it",
        "Una clausura sobrevive a la llamada que la creó";
    fibonacci() => "LETREC: every recursive call extends the same frame",
        "LETREC: cada llamada recursiva extiende el mismo marco";
    two_parameters() => "Second edition: a procedure of two parameters",
        "Segunda edición: un procedimiento de dos parámetros";
    two_procedures() => "Second edition: one `let` binds two procedures",
        "Segunda edición: un `let` liga dos procedimientos";
    simultaneous_bindings() => "The bindings of one `let` do not see each other",
        "Las ligaduras de un mismo `let` no se ven entre sí";
    square() => "A call's frame hangs from env0, not from the caller",
        "El marco de una llamada cuelga de env0, no de quien llama";
    procedures_calling() => "Four closures, each with its own saved environment",
        "Cuatro clausuras, cada una con el ambiente donde se creó";
    let_cannot_recur() => "A procedure bound by `let` cannot call itself",
        "Un procedimiento ligado con `let` no puede llamarse a sí mismo";
    factorial() => "`letrec` makes a frame that its procedures can see",
        "`letrec` crea un marco que sus procedimientos pueden ver";
    double() => "Subtractions pile up until the recursion ends",
        "Las restas se acumulan hasta que termina la recursión";
    fractions() => "Second edition: comparisons, booleans, exact division",
        "Segunda edición: comparaciones, booleanos y división exacta";
    primitives() => "First edition: primitives are values in init-env",
        "Primera edición: las primitivas son valores de init-env";
    as_lists() => "First edition, typed as lists",
        "Primera edición, escrita con listas";
    zero_is_false() => "First edition: 0 is false, any other number true",
        "Primera edición: 0 es falso, cualquier otro número verdadero";
    anonymous_procedure() => "First edition: applying a `proc` on the spot",
        "Primera edición: aplicar un `proc` en el acto";
    closure() => "First edition: a closure keeps the x of its making",
        "Primera edición: una clausura conserva la x de su creación";
    assignment() => "First edition: each variable is a cell",
        "Primera edición: cada variable es una celda";
    letrecproc() => "First edition: recursion without a cycle",
        "Primera edición: recursión sin circularidad";
    even_odd() => "Mutual recursion in one recursive frame",
        "Recursión mutua en un solo marco recursivo";
    letrec_by_assignment() => "`letrec` as `let` and assignment",
        "`letrec` como `let` y asignación";
    y_combinator() => "Recursion with nothing but procedures",
        "Recursión solo con procedimientos";
    lexical_scope() => "25: the body sees the a of its making",
        "25: el cuerpo ve la a de su creación";
    dynamic_scope() => "35: the body sees the a of its caller",
        "35: el cuerpo ve la a de quien llama";
    during() => "Dynamic assignment swaps a value in, and back",
        "La asignación dinámica pone un valor y luego lo retira";
    explicit_refs() => "References are values that name cells",
        "Las referencias son valores que nombran celdas";
    hidden_state() => "A closure keeps a cell to itself",
        "Una clausura guarda una celda para sí";
    mutable_pairs() => "A pair is two cells, shared by whoever has it",
        "Un par son dos celdas, compartidas por quien lo tenga";
    swap_by_reference() => "By reference, a parameter shares its operand's cell",
        "Por referencia, un parámetro comparte la celda de su operando";
    counter_by_name() => "By name, an operand is evaluated at each use",
        "Por nombre, un operando se evalúa en cada uso";
    counter_by_need() => "By need, an operand is evaluated once and stored",
        "Por necesidad, un operando se evalúa una vez y se guarda";
    unused_operand() => "A delayed operand that is never used is never run",
        "Un operando diferido que no se usa nunca se evalúa";
    lists() => "The exercises' lists, `let*`, `cond` and `unpack`",
        "Las listas, `let*`, `cond` y `unpack` de los ejercicios";
    bank_account() => "Homework size: closures that each keep a state of their own",
        "Tamaño de tarea: clausuras que guardan cada una su estado";
    lattice_paths() => "Homework size: a procedure that calls itself twice",
        "Tamaño de tarea: un procedimiento que se llama dos veces";
    map_and_compose() => "Homework size: procedures that take and return procedures",
        "Tamaño de tarea: procedimientos de orden superior";
    never_ends() => "A call that repeats itself exactly",
        "Una llamada que se repite exactamente";
    arrays() => "An array is a row of cells, each passed by reference",
        "Un arreglo es una fila de celdas, que se pasan por referencia";
    letref() => "letref gives a cell a second name, and ref makes it a value",
        "letref da otro nombre a una celda, y ref la vuelve un valor";
    value_result() => "By value-result, parameters are copied back at the end",
        "Por valor-resultado, los parámetros se copian de vuelta al final";
    nameless() => "A variable is its distance from its binding",
        "Una variable es su distancia a su ligadura";
    exceptions() => "A raise abandons every step out to the nearest try",
        "Un raise abandona cada paso hasta el try más cercano";
    recursive_factorial() => "A recursive factorial: the control context grows (view 6)",
        "Un factorial recursivo: el contexto de control crece (vista 6)";
    iterative_factorial() => "An iterative factorial: each call is a tail call (view 6)",
        "Un factorial iterativo: cada llamada es de cola (vista 6)";
    checked() => "A program with types, checked before it runs (T)",
        "Un programa con tipos, chequeado antes de ejecutarse (T)";
    inferred() => "Types worked out from how each name is used (T, then 3 and 4)",
        "Tipos inferidos de cómo se usa cada nombre (T, y luego 3 y 4)";
    second_edition_types() => "Types before their names, as the second edition has them",
        "Tipos delante de sus nombres, como en la segunda edición";
    hidden_fields() => "A field that is declared again gets a cell of its own",
        "Un campo declarado otra vez recibe una celda propia";
    self_and_super() => "`send self` starts at the object's class, and `super` at the parent of the method's",
        "`send self` empieza en la clase del objeto, y `super` en la superclase de la del método";
    object_tree() => "A tree of objects, in which each kind of node answers the same message its own way",
        "Un árbol de objetos, donde cada tipo de nodo responde al mismo mensaje a su manera";
    on_third_edition() => "LET, PROC and LETREC", "LET, PROC y LETREC";
    on_second_edition() => "The second edition", "La segunda edición";
    on_first_edition() => "The first edition", "La primera edición";
    on_scope() => "Lexical and dynamic scope", "Alcance léxico y dinámico";
    on_state() => "References and assignment", "Referencias y asignación";
    on_passing() => "Passing parameters", "Paso de parámetros";
    on_control() => "Continuations and exceptions", "Continuaciones y excepciones";
    on_types() => "Types", "Tipos";
    on_objects() => "Classes and objects", "Clases y objetos";
    on_homework() => "Longer programs", "Programas más largos";
}
