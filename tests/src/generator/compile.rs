//! Compiles the Python-like language to abstract bytecode.

use super::parse;
use super::tree::{Expression, Function, Statement};

/// Abstract bytecode for `source`, which it also shows in a comment. Panics if `source` is wrong.
///
/// ```text
/// object List<n> where n = 1 + next.n { int val; List next }
/// def total(l: List, sum) -> int requires l.n <= 9:
///     if l == null: return sum
///     else: return tail(total(l.next, sum + l.val))
/// ```
///
/// A parameter or result without a type is an `int`. A local has the type of its first value,
/// unless that is written `x: long = 0`. `//` is `div`, for floats too, and `and` and `or` evaluate
/// both sides. The built-ins are `new(c)`, `dispose(x)`, `array(int, n)`, `len(a)`, `tail(call)`,
/// and `int`, `long`, `float` and `double` to convert.
pub fn compile(source: &str) -> String {
    let functions = parse::functions(source);
    let objects: Vec<_> =
        source.lines().map(str::trim).filter(|line| line.starts_with("object ")).collect();
    let code =
        source.lines().filter(|line| !line.trim().is_empty() && !objects.contains(&line.trim()));
    let mut parts = vec![code.map(|line| format!("// {line}\n")).collect::<String>()];
    parts.extend(objects.iter().map(|object| format!("{object}\n")));
    for function in &functions {
        let locals = function.parameters.clone();
        let (functions, objects) = (&functions[..], &objects[..]);
        parts.push(
            Compiler { functions, objects, function, locals, text: String::new(), depth: 1 }
                .method(),
        );
    }
    parts.join("\n")
}

struct Compiler<'a> {
    functions: &'a [Function],
    objects: &'a [&'a str],
    function: &'a Function,
    /// Names and types, in the order of their slots.
    locals: Vec<(String, String)>,
    text: String,
    depth: usize,
}

impl Compiler<'_> {
    fn method(mut self) -> String {
        let Function { name, parameters, result, requires, body } = self.function;
        body.iter().enumerate().for_each(|(index, it)| self.statement(it, index + 1 == body.len()));
        let parameters: Vec<_> =
            parameters.iter().map(|(name, ty)| format!("{ty} {name}")).collect();
        let requires =
            requires.as_ref().map_or(String::new(), |formula| format!(" requires {formula}"));
        let (parameters, locals) = (parameters.join(", "), words(&self.locals));
        format!("{result} {name}({parameters}) {locals}{requires} {{\n{}}}\n", self.text)
    }

    fn line(&mut self, line: &str) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.depth));
    }

    fn emit(&mut self, instruction: impl AsRef<str>) {
        self.line(&format!("{};", instruction.as_ref()));
    }

    fn block(&mut self, statements: &[Statement], ends_method: bool) {
        self.depth += 1;
        for (index, statement) in statements.iter().enumerate() {
            self.statement(statement, ends_method && index + 1 == statements.len());
        }
        self.depth -= 1;
    }

    /// A `return` that `ends_method` just leaves its result, as the papers' programs do.
    fn statement(&mut self, statement: &Statement, ends_method: bool) {
        match statement {
            Statement::Assign(place, written, value) => {
                self.assign(place, written.as_deref(), value)
            }
            Statement::Evaluate(call) => {
                if self.expression(call, "int") != "void" {
                    self.emit("pop");
                }
            }
            Statement::If(test, then, otherwise) => {
                self.expression(test, "bool");
                self.line("if {");
                self.block(then, ends_method);
                self.line("} {");
                self.block(otherwise, ends_method);
                self.line("};");
            }
            Statement::While(test, body) => {
                self.expression(test, "bool");
                self.line("while {");
                self.block(body, false);
                self.depth += 1;
                self.expression(test, "bool");
                self.depth -= 1;
                self.line("};");
            }
            Statement::Return(result) => {
                if let Some(result) = result {
                    self.expression(result, &self.function.result);
                }
                if !ends_method {
                    self.emit("return");
                }
            }
        }
    }

    fn assign(&mut self, place: &Expression, written: Option<&str>, value: &Expression) {
        match place {
            Expression::Variable(name) => {
                let known = self.local(name).map(|(_, ty)| ty);
                let ty = self.expression(value, known.as_deref().or(written).unwrap_or("int"));
                if known.is_none() {
                    self.locals.push((name.clone(), written.map_or(ty, str::to_owned)));
                }
                let (slot, ty) = self.local(name).expect(name);
                self.emit(format!("store<{ty}> {slot}"));
            }
            Expression::Field(object, field) => {
                let owner = self.expression(object, "ref");
                self.expression(value, &self.field_type(&owner, field));
                self.emit(format!("putfield {owner}.{field}"));
            }
            Expression::Index(array, index) => {
                let element = self.element(array, index);
                self.expression(value, &element);
                self.emit(format!("astore<{element}>"));
            }
            _ => panic!("only variables, fields and elements can be assigned"),
        }
    }

    /// Pushes a value and gives its type. A whole number or `null` takes the type that is `wanted`.
    fn expression(&mut self, expression: &Expression, wanted: &str) -> String {
        let (instruction, ty) = match expression {
            Expression::Literal(k) => {
                let ty = match &**k {
                    "true" | "false" => "bool",
                    _ if k.contains('.') && wanted != "double" => "float",
                    _ => wanted,
                };
                (format!("const<{ty}> {k}"), ty.to_owned())
            }
            Expression::Variable(name) => {
                let (slot, ty) = self.local(name).expect(name);
                (format!("load<{ty}> {slot}"), ty)
            }
            Expression::Unary(operator, operand) => {
                let ty = self.expression(operand, wanted);
                (if operator == "not" { "not".to_owned() } else { format!("mns<{ty}>") }, ty)
            }
            Expression::Binary(left, operator, right) => self.binary(left, operator, right, wanted),
            Expression::Call(name, arguments) => self.call(name, arguments),
            Expression::Field(object, field) => {
                let owner = self.expression(object, "ref");
                (format!("getfield {owner}.{field}"), self.field_type(&owner, field))
            }
            Expression::Index(array, index) => {
                let element = self.element(array, index);
                (format!("aload<{element}>"), element)
            }
        };
        self.emit(instruction);
        ty
    }

    /// Pushes the operands, and gives the instruction that remains and the type of its result.
    fn binary(
        &mut self,
        left: &Expression,
        operator: &str,
        right: &Expression,
        wanted: &str,
    ) -> (String, String) {
        let operands = self.expression(left, if wanted == "bool" { "int" } else { wanted });
        if operator == "==" && matches!(right, Expression::Literal(k) if k == "null") {
            return ("isnull".to_owned(), "bool".to_owned());
        }
        self.expression(right, &operands);
        // The top of the stack is a relation's left side, so `a < b` is tested as `b > a`.
        let (name, result) = match operator {
            "and" | "or" => return (operator.to_owned(), operands),
            "+" => ("add", &*operands),
            "-" => ("sub", &*operands),
            "*" => ("mul", &*operands),
            "//" => ("div", &*operands),
            "%" => ("rem", &*operands),
            "<" => ("gt", "bool"),
            "<=" => ("ge", "bool"),
            ">" => ("lt", "bool"),
            ">=" => ("le", "bool"),
            "==" => ("eq", "bool"),
            _ => ("ne", "bool"),
        };
        (format!("{name}<{operands}>"), result.to_owned())
    }

    /// Pushes the arguments, and gives the instruction that remains and the type of its result.
    fn call(&mut self, name: &str, arguments: &[Expression]) -> (String, String) {
        match (name, arguments) {
            ("new", [ty]) => (format!("new {}", type_name(ty)), type_name(ty)),
            ("dispose", [x]) => {
                (format!("dispose {}", self.expression(x, "ref")), "void".to_owned())
            }
            ("array", [element, length]) => {
                self.expression(length, "int");
                (format!("newarray<{}>", type_name(element)), type_name(element) + "[]")
            }
            ("len", [array]) => {
                self.expression(array, "ref");
                ("arraylength".to_owned(), "int".to_owned())
            }
            ("int" | "long" | "float" | "double", [x]) => {
                (format!("convert<{}, {name}>", self.expression(x, "int")), name.to_owned())
            }
            ("tail", [Expression::Call(callee, arguments)]) => {
                (format!("invokeTail {callee}"), self.call(callee, arguments).1)
            }
            _ => {
                let callee = self.functions.iter().find(|it| it.name == name).expect(name);
                assert_eq!(arguments.len(), callee.parameters.len(), "arguments of {name}");
                for (argument, (_, ty)) in arguments.iter().zip(&callee.parameters) {
                    self.expression(argument, ty);
                }
                (format!("invoke {name}"), callee.result.clone())
            }
        }
    }

    /// Pushes an array and an index, and gives the type of the elements.
    fn element(&mut self, array: &Expression, index: &Expression) -> String {
        let array = self.expression(array, "ref");
        self.expression(index, "int");
        array.strip_suffix("[]").expect(&array).to_owned()
    }

    fn local(&self, name: &str) -> Option<(usize, String)> {
        let position = self.locals.iter().position(|local| local.0 == name)?;
        Some((1 + words(&self.locals[..position]), self.locals[position].1.clone()))
    }

    fn field_type(&self, owner: &str, field: &str) -> String {
        let declares = |line: &&&str| line.split([' ', '<']).nth(1) == Some(owner);
        let (_, fields) =
            self.objects.iter().find(declares).and_then(|line| line.split_once('{')).expect(owner);
        let mut fields = fields.split([';', '}']).filter_map(|it| it.trim().split_once(' '));
        fields.find(|it| it.1 == field).expect(field).0.to_owned()
    }
}

fn words(locals: &[(String, String)]) -> usize {
    locals.iter().map(|(_, ty)| if ty == "long" || ty == "double" { 2 } else { 1 }).sum()
}

/// A type where the syntax has an expression: `c`, or `array(int)` for `int[]`.
fn type_name(written: &Expression) -> String {
    match written {
        Expression::Variable(name) => name.clone(),
        Expression::Call(name, element) if name == "array" => type_name(&element[0]) + "[]",
        _ => panic!("a type was expected"),
    }
}
