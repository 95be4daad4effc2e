; For C and C++. SwitchSyntax says what each setting means, and SourceSites each capture.
; call: edith_arm(%s)
; statement: { if (EDITH_OFF(%s)) { %o } else %a{ %m } }
; statementArm: if (%e == %k) { %m } else
; condition: (EDITH_OFF(%s) ? (%o) ? 1 : 0 : %a(%m) ? 1 : 0)
; conditionArm: %e == %k ? (%m) ? 1 : 0 :
; initializer: (EDITH_OFF(%s) ? (%o) : %a(%m))
; initializerArm: %e == %k ? (%m) :
; lineDirective: \n#line %d\n
; error: \n#error
; ownTokens: R"(?<fence>\w*+)\(.*?\)\k<fence>"
; ownTokens: ^[ \t]*+#[ \t]*+(?<directive>if|el|endif)(?:/\*.*?\*/|\\\n|[^\n])*+
; sloppyCode: #ifndef EDITH_SLOPPY
; sloppyCode: #define EDITH_SLOPPY
; sloppyCode: static int edith_sloppy(int a) { int b; int c; int d; c = 1; return b; }
; sloppyCode: #endif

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
