fn main() -> std::process::ExitCode {
    valueof::main(std::env::args_os())
}
