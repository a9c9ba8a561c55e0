//! The read-eval-print loop.

catalogue! {
    command() => "Evaluate expressions one at a time, with `define`", "Evalúa expresiones una a una, con `define`";
    greeting() => "Type an expression, or `define x = …`. :step opens the last one, :help says more.",
        "Escribe una expresión, o `define x = …`. :step abre la última, :help dice más.";
    defined(name) => "{name} is defined", "{name} queda definido";
    switched(language) => "from here on, entries are read as {language}", "de aquí en adelante, las entradas se leen como {language}";
    nothing_yet() => "nothing has been evaluated yet", "aún no se ha evaluado nada";
    unknown_command(word) => "there is no command `:{word}`", "no existe la orden `:{word}`";
    not_utf8() => "that input is not UTF-8, so it was dropped; earlier definitions are kept",
        "esa entrada no es UTF-8, así que se descartó; las definiciones anteriores se conservan";
    not_utf8_help() => "set the terminal's encoding to UTF-8, or type only ASCII", "pon la codificación de la terminal en UTF-8, o escribe solo ASCII";
    see_help() => "`:help` lists them", "`:help` las muestra";
    help_define() => "define x = a   binds x for every entry, earlier procedures included",
        "define x = a   liga x para todas las entradas, incluidos los procedimientos anteriores";
    help_step() => ":step          opens the last expression in the stepper", ":step          abre la última expresión en el visor";
    help_derive() => ":derive        prints its derivation", ":derive        escribe su derivación";
    help_quit() => ":quit, Ctrl-D  leaves", ":quit, Ctrl-D  sale";
    help_lines() => "An unfinished entry goes on in the next line; Ctrl-C drops it, or stops a run. ↑ recalls earlier ones.",
        "Una entrada sin terminar sigue en la línea siguiente; Ctrl-C la descarta, o detiene una ejecución. ↑ recupera las anteriores.";
}

pub fn help() -> [super::Message; 5] {
    [help_define(), help_step(), help_derive(), help_quit(), help_lines()]
}
