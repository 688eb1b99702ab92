//! Compiles the tests' Python-like language, from standard input, to abstract bytecode.

fn main() -> std::io::Result<()> {
    let source = std::io::read_to_string(std::io::stdin())?;
    print!("{}", highwater_tests::generator::compile(&source));
    Ok(())
}
