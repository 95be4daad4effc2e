; traits: infersLoosely hasHeredocs
; regions: shell-test shell-arithmetic
; opposites: head/tail
; throwers: exit die
; evaluated:
; removed: :
; emptyBody: { :; }
; emptyBlock: do :; done
; nothing:
; type: .* => ""

(comment) @comment
(heredoc_body) @skip
(file_redirect) @skip
(case_item value: (_) @label)
(c_style_for_statement update: (_) @skip)
((command name: (_) @_name) @skip (#any-of? @_name "." "source" "set" "shopt" "trap"))
((redirected_statement body: (command name: (_) @_name) redirect: (_) @_stream) @skip
  (#any-of? @_name "echo" "printf")
  (#match? @_stream "^1?>& ?2$"))
((if_statement condition: (_) @_condition) @skip (#match? @_condition "BASH_SOURCE.*\\$\\{?0"))

((test_command ["[" "[["]) @region (#set! as "shell-test"))
((command name: (_) @_name) @region (#eq? @_name "test") (#set! as "shell-test"))
((test_command "((") @region (#set! as "shell-arithmetic"))
([(arithmetic_expansion) (c_style_for_statement)] @region (#set! as "shell-arithmetic"))
([(command_substitution) (do_group)] @region (#set! as "shell"))

(function_definition name: (_) @its.name body: (compound_statement) @its.body) @function
(if_statement condition: (_) @its.value) @if
(elif_clause (_) @its.value "then") @if
(while_statement condition: (_) @its.value) @loop
[(for_statement) (c_style_for_statement)] @loop
((for_statement body: (_) @block) (#set! as "loop's body"))
((command . name: (_) @_name .) @jump (#any-of? @_name "break" "continue"))
((command . name: (_) @_name .) @boolean (#any-of? @_name "true" "false"))

(program [(command) (pipeline) (redirected_statement)] @statement)
(compound_statement [(command) (pipeline) (redirected_statement)] @statement)
(do_group [(command) (pipeline) (redirected_statement)] @statement)
(if_statement "then" [(command) (pipeline) (redirected_statement)] @statement)
(elif_clause "then" [(command) (pipeline) (redirected_statement)] @statement)
(else_clause [(command) (pipeline) (redirected_statement)] @statement)
(case_item [(command) (pipeline) (redirected_statement)] @statement)
((command name: (command_name (word) @its.name)) @call
  (#not-any-of? @its.name "break" "continue" "return" "shift" "true" "false" ":" "test"))
(variable_assignment name: (_) @its.name value: (_) @its.value) @assignment

(list . (_) @its.left ["&&" "||"] @its.operator (_) @its.right .) @binary
(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
((command name: (_) @_name argument: (word) @binary @its.operator) (#eq? @_name "test"))
(negated_command "!" @its.operator) @unary
(unary_expression operator: _ @its.operator) @unary
(postfix_expression operator: _ @its.operator) @unary
((expansion operator: ":-" (_) @optional))

(array) @collection
[(string (string_content)) (raw_string)] @string
(number) @number
((variable_assignment value: (word) @boolean) (#any-of? @boolean "true" "false"))
((binary_expression right: (word) @boolean) (#any-of? @boolean "true" "false"))
