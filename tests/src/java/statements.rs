//! The statements of each theme, as templates. A `#` makes a name that nothing else has.

type Options = &'static [&'static str];

/// Those with no statement inside.
pub(super) fn simple(theme: &str) -> Options {
    match theme {
        "bits" => &["«variable» = «bits»;", "x = «bits»;", "w = «long»;"],
        "exceptions" => &[
            "x = Risk.of(«int»);",
            "if («test») x = Risk.deep(«int»);",
            "if («test») throw «exception»;",
            "if («test») throw new Oops(«node»);",
            "if («test») return «int»;",
            "x = 12 / «int»;",
            "x = a[«int»];",
            "x = new int[«int»].length;",
            "t = t.next;",
            "«variable» += «step»;",
            "x += new int[«digit»].length;",
        ],
        "dispatch" => &[
            "x = «shape».f(«int»);",
            "s = «shape»;",
            "x = ((«class») s).f(«int»);",
            "if (s instanceof Pair) ((Pair) s).left = «shape»;",
            "x = s instanceof «class» ? «int» : «int»;",
        ],
        "links" => &[
            "«link» = «node»;",
            "«link» = «node»;",
            "«link».«field» = «node»;",
            "«link».«field» = «link»;",
            "«link».«field» = null;",
            "{ u.next = «node»; u = u.next; u.next = «node»; }",
            "«link».set(«node»);",
            "t = «link».next;",
            "«link».data = «link»;",
            "t = (Node) «link».data;",
            "Node.kept = «link»;",
            "if (Node.kept != null) Node.kept.next = «link»;",
            "{ Node[] box# = { «link» }; box#[0].next = «link»; }",
        ],
        "constructors" => &[
            "«link» = new Node(«node», «node»);",
            "t = new Node(«link», «link»);",
            "«link» = new Twig(«link», «node»);",
            "t.«field» = «link»;",
            "t = t.next;",
            "if (Node.kept != null) Node.kept.next = «link»;",
        ],
        "arrays" => &[
            "a = «array»;",
            "x = a.length;",
            "x = new int[«int»][«int»].length;",
            "x = new long[«int»][«digit»][].length;",
            "a = (new int[«step»][«int»])[0];",
            "{ Object o# = «array»; a = (int[]) o#; }",
            "a[«int»] = «int»;",
            "x = a[«int»];",
            "x = Integer.valueOf(«int»);",
        ],
        "missing" => &[
            "x = Lib.f(«int»);",
            "a = Lib.make(«int»);",
            "x = Lib.make(«int»).length;",
            "Lib.link(«link», «link»);",
            "t = Lib.next(«link»);",
            "x += «step»;",
        ],
        _ => &[
            "«variable» = «int»;",
            "«variable» += «step»;",
            "x -= «step»;",
            "y = down(«int»);",
            "new Object();",
        ],
    }
}

/// Those that may have others inside.
pub(super) fn compound(theme: &str) -> Options {
    match theme {
        "bits" => &[
            "«simple»",
            "«simple»",
            "«simple»",
            "if («bits» «relation» «int») { «simple» }",
            "for (int i# = n; i# > 0; i# >>= «step») { «simple» }",
            "for (int i# = n; i# != 0; i# &= i# - 1) { y++; }",
            "for (byte i# = 120; i# != (byte) n; i#++) { y++; }",
        ],
        "switches" => &[
            "switch («int») { case 0: «simple» case 1: «simple» break; case 2: case 3: «statement» break; default: «simple» }",
            "switch («int») { case -3: «statement» break; case 5: «simple» case 127: «simple» }",
            "x = switch («int») { case 1, 3 -> «int»; case 2 -> «int»; default -> «int»; };",
            "for (int i# = 0; i# < n; i#++) switch (i#) { case 1: continue; case 2: «simple» break; default: «simple» }",
        ],
        "exceptions" => &[
            "try { «statement» «simple» } catch («caught» e#) { «simple» }",
            "try { «simple» «simple» } catch («caught» e#) { «simple» }",
            "try { «statement» } finally { «simple» }",
            "try { «simple» «simple» } catch (Worse e#) { «simple» } catch (Oops e#) { t = e#.at; } finally { «simple» }",
            "for (int i# = 0; i# < n; i#++) try { «simple» «simple» } catch («caught» e#) { «simple» }",
            "try { for (int i# = 0; i# < n; i#++) { «simple» y++; } } catch («caught» e#) { «simple» }",
            "try { for (y = 0; ; y++) { a[y] = 0; «simple» } } catch (RuntimeException e#) { x = y; }",
            "synchronized (a) { «statement» }",
            "«simple»",
        ],
        "dispatch" => &[
            "«simple»",
            "«simple»",
            "if (s instanceof «class») { «statement» } else { «simple» }",
            "while (s instanceof Pair) { s = s.part(); x++; }",
            "try { «simple» } catch («caught» e#) { «simple» }",
        ],
        "links" | "constructors" => &[
            "«simple»",
            "«simple» «simple»",
            "if («link» != null) { «simple» «simple» }",
            "if («link» == «link») { «simple» } else { «simple» }",
            "for (int i# = 0; i# < n; i#++) { «simple» }",
            "for (int i# = 0; i# < n; i#++) t = new Node(t);",
            "for (Node c# = «link»; c# != null; c# = c#.next) { «simple» x++; }",
            "while (t != null && t.next != null) t = t.next; «simple»",
            "t = null; while (p != null) { Node rest# = p.next; p.next = t; t = p; p = rest#; x++; }",
            "t = u; for (Node c# = p; c# != null; c# = c#.next) { t.next = new Node(); t = t.next; x++; }",
            "try { «simple» «simple» } catch (RuntimeException e#) { «simple» }",
        ],
        "loops" => &[
            "for (int i# = 0; i# < «int»; i# += «step») { «statement» }",
            "for (int i# = 0; i# < n; i#++) for (int j# = 0; j# < k; j#++) { «simple» }",
            "for (int i# = 0; i# < n; i#++) for (int j# = i#; j# < n; j# += «step») { «simple» }",
            "for (int i# = 0; i# < n; i#++) { down(i#); x += new int[i#].length; }",
            "for (int i# = «int»; i# > «digit»; i# /= 2) { «statement» }",
            "for (int i# = 1; i# < n; i# *= 2) { «statement» }",
            "for (int i# = 0, j# = 0; i# < n; i#++) { j#++; while (j# > 0 && «test») { j#--; «simple» } }",
            "{ int i# = n; do { «simple» if («test») break; } while (--i# > 0); }",
            "l#: for (int i# = n; i# > 0; i#--) for (int j# = 0; j# < i#; j#++) { if («test») continue l#; «simple» }",
        ],
        "recursion" => &[
            "if (n > «digit») x = SELF(n - «step», REST);",
            "if (n > «digit») x = SELF(n - 1, REST) + SELF(n - «step», REST);",
            "if (n > 1) { x = SELF(n / 2, REST); «statement» }",
            "if (n > 1) { x = SELF(n >> 1, REST) + SELF(n - (n >> 1), REST); down(n); }",
            "if (n != «digit») x = SELF(n - «step», REST);",
            "if (n > 0) try { x = SELF(n - 1, REST); } catch («caught» e#) { «simple» }",
            "if (n < 9) for (int i# = 0; i# < n; i#++) x = SELF(i#, REST);",
            "«simple»",
        ],
        _ => &[
            "«simple»",
            "«simple»",
            "if («test») { «statement» } else { «simple» }",
            "for (int i# = 0; i# < «int»; i#++) { «simple» }",
            "try { «simple» «simple» } catch («caught» e#) { «simple» }",
        ],
    }
}

/// The last statement of a method.
pub(super) fn probes(theme: &str) -> Options {
    match theme {
        "links" | "constructors" => &[
            "return Node.length(«link»);",
            "return Node.length(«link»);",
            "return Node.height(«link»);",
            "return down(6 - Node.length(«link»));",
            "for (Node c = «link»; c != null; c = c.next) new Object(); return x;",
        ],
        "dispatch" => &["return s.f(x);", "return «shape».f(«int»);", "return down(x);"],
        "missing" => &["return down(x);", "return Node.length(«link»);", "return down(a.length);"],
        "arrays" => &["return down(a.length);", "return down(x);", "return down(9 - a.length);"],
        _ => &[
            "return down(x);",
            "return down(9 - x);",
            "return new int[x].length;",
            "return down(y);",
            "return x;",
        ],
    }
}
