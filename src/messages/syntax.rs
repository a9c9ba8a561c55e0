//! What is wrong with a program's text.

catalogue! {
    empty_program() => "there is no program here", "aquí no hay ningún programa";
    empty_program_help() => "try `let a = 5 in -(a, 1)`, or see `valueof samples`",
        "prueba `let a = 5 in -(a, 1)`, o mira `valueof samples`";
    too_deep(limit) => "the program is nested more than {limit} deep",
        "el programa tiene más de {limit} niveles de anidamiento";
    literal_too_large(limit) => "this number has more than {limit} digits",
        "este número tiene más de {limit} dígitos";
    decimal_too_large() => "this number is too large for a decimal", "este número es demasiado grande para un decimal";

    expected(what, found) => "expected {what}, found {found}", "se esperaba {what}, pero hay {found}";
    expected_here(what) => "{what} belongs here", "aquí va {what}";
    an_expression() => "an expression", "una expresión";
    a_name() => "a name", "un nombre";
    the_end() => "the end of the text", "el final del texto";
    or() => " or ", " o ";
    opened_here(word) => "this `{word}` is not finished", "este `{word}` no está terminado";
    write(text) => "write `{text}`", "escribe `{text}`";
    shape(text) => "the form is `{text}`", "la forma es `{text}`";

    reads_as(language) => "the text is a program of another language: use `--lang {language}`",
        "el texto es un programa de otro lenguaje: usa `--lang {language}`";

    stray_character(character, code) => "the character `{character}` (U+{code}) cannot be part of a program",
        "el carácter `{character}` (U+{code}) no puede ser parte de un programa";
    unopened_parenthesis() => "this `)` closes nothing", "este `)` no cierra nada";
    last_pair() => "the last `(` is here, and is closed already", "el último `(` está aquí, y ya está cerrado";
    remove_it() => "remove it, or add the `(` that it should close", "quítalo, o añade el `(` que debería cerrar";
    unclosed_parenthesis(found) => "expected `)`, found {found}", "se esperaba `)`, pero hay {found}";
    never_closed() => "this `(` is still open", "este `(` sigue abierto";
    comma_in_call() => "a call has no commas", "una llamada no lleva comas";
    infix(operator) => "`{operator}` goes before its operands, not between them",
        "`{operator}` va antes de sus operandos, no entre ellos";
    scheme_primitive(operator) => "`{operator}` goes before the parenthesis, not inside it as in Scheme",
        "`{operator}` va antes del paréntesis, no dentro como en Scheme";
    call_goes_inside() => "in this edition the procedure goes inside the parentheses of a call",
        "en esta edición el procedimiento va dentro de los paréntesis de la llamada";
    call_goes_outside() => "in the first edition the procedure goes before the parentheses of a call",
        "en la primera edición el procedimiento va antes de los paréntesis de la llamada";
    foreign_comment(mark) => "comments start with `%`, not with `{mark}`", "los comentarios empiezan con `%`, no con `{mark}`";
    read_as_comment() => "read as a comment", "se lee como comentario";
    line_numbers() => "the program has line numbers down its left", "el programa tiene números de línea a la izquierda";
    read_without_them() => "read without them", "se lee sin ellos";
    other_exercise(word, number) => "`{word}` belongs to exercise {number} of the book, which valueof does not cover",
        "`{word}` pertenece al ejercicio {number} del libro, que valueof no cubre";
    other_language() => "this does not look like any of the book's languages; see `valueof samples`",
        "esto no parece ninguno de los lenguajes del libro; mira `valueof samples`";
    nested_operators() => "nest them, with no parentheses for grouping: `(a + b) * 4` is `*(+(a, b), 4)`",
        "anídalos, sin paréntesis para agrupar: `(a + b) * 4` es `*(+(a, b), 4)`";
    forgotten_set() => "an assignment starts with `set`", "una asignación empieza con `set`";
    setref_for_set() => "what `newref` makes is assigned with `setref(r, value)`", "lo que crea `newref` se asigna con `setref(r, valor)`";
    capital_keyword(word, keyword) => "`{word}` is written in lower case: `{keyword}`",
        "`{word}` se escribe en minúsculas: `{keyword}`";
    keyword_as_name(word) => "`{word}` is a keyword, so it cannot be a name",
        "`{word}` es una palabra reservada, así que no puede ser un nombre";
    trailing_semicolon() => "`;` separates the parts of a `begin`, so none comes before `end`",
        "`;` separa las partes de un `begin`, así que no va antes de `end`";

    repeated_name(name) => "`{name}` is bound twice in one place", "`{name}` se liga dos veces en el mismo lugar";
    first_bound() => "first bound here", "ligado aquí por primera vez";
    repeated_name_help() => "rename one of them, or use a second `let` to shadow the first",
        "cambia el nombre de uno, o usa un segundo `let` para ocultar el primero";
    operand_count(operator, wanted, found) => "`{operator}` takes {wanted}, but has {found} here",
        "`{operator}` lleva {wanted}, pero aquí tiene {found}";
    one_operand() => "one operand", "un operando";
    operands(count) => "{count} operands", "{count} operandos";

    many_operands_form() => "a primitive with more than two operands", "una primitiva con más de dos operandos";
    name_form(name) => "the name `{name}`", "el nombre `{name}`";
    names_and_addresses() => "a program has names or lexical addresses, but not both",
        "un programa tiene nombres o direcciones léxicas, pero no ambos";
    two_part_address() => "only the third edition's nameless programs can be read, in which an address is one number",
        "solo se leen los programas sin nombres de la tercera edición, en los que una dirección es un solo número";
    call_form() => "a procedure call", "una llamada a un procedimiento";
    decimal_form() => "a decimal", "un decimal";
    not_in_language(form, language) => "{form} is not part of {language}", "{form} no es parte de {language}";
    language_that_has_it(language) => "it is in `{language}`: use `--lang {language}`",
        "está en `{language}`: usa `--lang {language}`";
    no_common_language(first, second) => "no language has both {first} and {second}",
        "ningún lenguaje tiene a la vez {first} y {second}";
    belongs_to(language) => "this is in `{language}`", "esto está en `{language}`";

    missing_comma() => "a comma is missing between these operands", "falta una coma entre estos operandos";
    read_with_comma() => "read as if there were one here", "se lee como si hubiera una aquí";
    let_rec() => "`let rec` is one word", "`let rec` es una sola palabra";
    read_as_letrec() => "read as `letrec`", "se lee como `letrec`";

    environment_shape() => "an initial environment is `empty`, `x=4, y=2` or `(x y) (4 2)`",
        "un ambiente inicial es `empty`, `x=4, y=2` o `(x y) (4 2)`";
    rib_lengths(names, values) => "the names and the values differ in number: {names} and {values}",
        "los nombres y los valores difieren en cantidad: {names} y {values}";
    letrec_of_proc() => "in this edition `letrec` lists the parameters after the name, with no `proc`",
        "en esta edición `letrec` lleva los parámetros tras el nombre, sin `proc`";
    bare_operand(operator) => "`{operator}` takes its operands in parentheses", "`{operator}` lleva sus operandos entre paréntesis";
    equality_test() => "`=` binds a name; it does not compare", "`=` liga un nombre; no compara";
    let_of_procedure() => "`let` binds a name alone; only `letrec` lists parameters after it",
        "`let` liga solo un nombre; únicamente `letrec` lleva parámetros tras él";
    needless(mark) => "no `{mark}` belongs here", "aquí no va `{mark}`";
    bare_call() => "a call needs parentheses", "una llamada necesita paréntesis";
    misspelt_keyword(word) => "`{word}` is not a keyword", "`{word}` no es una palabra reservada";
    other_chapter(word, number) => "`{word}` belongs to chapter {number} of the book, which valueof does not cover",
        "`{word}` pertenece al capítulo {number} del libro, que valueof no cubre";
    other_section(word, number) => "`{word}` belongs to section {number} of the book, which valueof does not cover",
        "`{word}` pertenece a la sección {number} del libro, que valueof no cubre";
    nameless_with_name() => "a nameless `%let` has no name and no `=`: it is `%let a in body`",
        "un `%let` sin nombres no lleva nombre ni `=`: es `%let a in cuerpo`";
    nameless_with_state(word) => "a nameless program can be run only if it is one of LETREC, which has no `{word}`",
        "un programa sin nombres solo se ejecuta si es de LETREC, que no tiene `{word}`";
    needs_a_variable(word) => "`{word}` takes a variable, and an element of an array is not one",
        "`{word}` lleva una variable, y un elemento de un arreglo no lo es";
    element_by_letref(element) => "give its cell a name first: `letref e = {element} in … ref e`",
        "da primero un nombre a su celda: `letref e = {element} in … ref e`";
}
