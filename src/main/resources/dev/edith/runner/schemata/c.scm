; inherits: c-family
(if_statement condition: (parenthesized_expression (expression) @condition))
(while_statement condition: (parenthesized_expression (expression) @condition))
((declaration declarator: (init_declarator
  declarator: [(identifier) (pointer_declarator)] value: (expression) @initializer)) @_declaration
  (#not-match? @_declaration "^static\\b"))
