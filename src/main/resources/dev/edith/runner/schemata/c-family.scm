; What C and C++ share. SourceSites says what each capture means.
; Macros make a namespace or a class look like a function without parameters.
((function_definition declarator: (_) @_declarator) @function (#match? @_declarator "\\("))
(compound_statement) @block @list
(switch_statement body: (_) @cases)
(compound_statement (declaration) @declaration)
[(expression_statement) (return_statement) (if_statement) (while_statement) (do_statement)
 (for_statement) (switch_statement) (break_statement) (continue_statement) (goto_statement)] @statement
(labeled_statement label: (_) @label)
(do_statement condition: (parenthesized_expression (expression) @condition))
(for_statement condition: (_) @condition)
