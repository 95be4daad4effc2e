; inherits: c-family
(lambda_expression) @function
((function_definition (type_qualifier) @_qualifier) @fixed (#match? @_qualifier "^conste"))
[(for_range_loop) (throw_statement) (try_statement)] @statement
((if_statement condition: (condition_clause value: (expression) @condition)) @_if
  (#not-match? @_if "^if\\s+constexpr"))
(while_statement condition: (condition_clause value: (expression) @condition))
; A conditional expression may copy an object, and is no constant.
((declaration type: [(primitive_type) (sized_type_specifier)] declarator: (init_declarator
  declarator: [(identifier) (pointer_declarator)] value: (expression) @initializer)) @_declaration
  (#not-match? @_declaration "^(static|const)"))
