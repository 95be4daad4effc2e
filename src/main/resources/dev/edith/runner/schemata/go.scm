; SwitchSyntax says what each setting means, and SourceSites each capture.
; call: edith%fArm(%s)
; The original may end with the line feed that the next case needs before it.
; statement: { if %e == 0 { %o } else %a{ %m } };
; statementArm: if %e == %k { %m } else
; condition: (%e == 0 && (%o) || %a%e == %k && (%m))
; conditionArm: %e == %k && (%m) ||
; initializer: %o; if %e != 0 { %a{ %v = %m } }
; initializerArm: if %e == %k { %v = %m } else
; lineDirective: /*line :%d:1*/
; error: var _ = edithNoSuchName
; ownTokens: `[^`]*+`

[(function_declaration) (method_declaration) (func_literal)] @function
(func_literal) @closure
(block) @block
(statement_list) @list
(statement_list [(short_var_declaration) (var_declaration) (const_declaration)] @declaration)
(statement_list (short_var_declaration left: (expression_list (_) (_)) @redeclares))
(statement_list
  [(expression_statement) (send_statement) (inc_statement) (dec_statement) (assignment_statement)
   (return_statement) (go_statement) (defer_statement) (if_statement) (for_statement)
   (expression_switch_statement) (type_switch_statement) (select_statement) (labeled_statement)
   (break_statement) (continue_statement) (goto_statement)] @statement)
; A loop or a switch must stay right behind its label.
(labeled_statement [(expression_statement) (assignment_statement) (return_statement) (if_statement)] @statement)
(labeled_statement label: (_) @label)
(if_statement condition: (_) @condition)
(for_clause condition: (_) @condition)
(for_statement [(binary_expression) (unary_expression) (call_expression)] @condition)
(expression_switch_statement !value (expression_case value: (expression_list (_) @condition)))
; Go has no conditional expression, so the original is evaluated too, and must have no effect.
((statement_list (short_var_declaration left: (expression_list . (identifier) .) right: (_) @initializer))
  (#match? @initializer "^[\\w()]+( ([-+*&|<>]|[=!<>]=|&&|\\|\\|) [\\w()]+)*$")
  (#not-match? @initializer "[\\w)]\\("))
