//! Lexer, grammars and syntax trees of Highwater's languages.
