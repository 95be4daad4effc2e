; traits: infersLoosely hasHeredocs overloadsShifts assignmentDeclares
; logic: &&/|| and/or
; jumps: break/next
; equalities: == => !=; != => ==; =~ => !~; !~ => =~
; opposites: .min/max .min_by/max_by .any?/all? .start_with?/end_with? .floor/ceil
; opposites: .upcase/downcase .lstrip/rstrip .first/last .select/reject .even?/odd?
; throwers: raise fail
; removed: nil
; bodyTemplate: %v
; emptyBody: nil
; emptyBlock: nil
; nothing:
; type: .* => nil

(comment) @comment
[(alias) (undef) (superclass)] @skip
((call !receiver method: (identifier) @_name) @skip
  (#any-of? @_name "require" "require_relative" "load" "autoload" "include" "extend" "prepend"
    "attr_reader" "attr_writer" "attr_accessor" "private_constant" "alias_method" "sig"))
([(if condition: (binary) @_condition) (if_modifier condition: (binary) @_condition)] @skip
  (#match? @_condition "^(__FILE__ == \\$(0|PROGRAM_NAME)|\\$(0|PROGRAM_NAME) == __FILE__)"))
(when pattern: (_) @label)
(in_clause pattern: (_) @label)
(pair key: [(string) (integer)] @skip)

(class name: (_) @its.name) @scope
(module name: (_) @its.name) @scope
(method name: (_) @its.name body: (_) @its.body) @function
(singleton_method name: (_) @its.name body: (_) @its.body) @function
(lambda) @function
(return (argument_list) @its.value) @return
(method body: (body_statement
  [(binary) (unary) (conditional) (identifier) (instance_variable) (element_reference)] @return @its.value .))

(if condition: (_) @its.value) @if
(unless condition: (_) @its.value) @if
(elsif condition: (_) @its.value) @if
(if_modifier condition: (_) @its.value) @if
(unless_modifier condition: (_) @its.value) @if
(conditional condition: (_) @its.value) @ternary
(while condition: (_) @its.value) @loop
(until condition: (_) @its.value) @loop
(while_modifier condition: (_) @its.value) @loop
(until_modifier condition: (_) @its.value) @loop
[(for) (block) (do_block)] @loop
((do_block body: (_) @block) (#set! as "block"))
[(break) (next)] @jump
(program (call) @statement)
(body_statement (call) @statement)
(block_body (call) @statement)
(begin (call) @statement)
(then (call) @statement)
(else (call) @statement)
(do (call) @statement)
(ensure (call) @statement)
(if_modifier body: (call) @statement)
(unless_modifier body: (call) @statement)
([(body_statement (binary) @statement) (then (binary) @statement)] (#match? @statement "^[@\\w.]+ << "))

(assignment left: [(identifier) (instance_variable) (constant) (call) (element_reference)] @its.name
  right: (_) @its.value) @assignment
(operator_assignment left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment

(binary left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(unary operator: _ @its.operator) @unary
((call operator: "&." @optional) (#set! as "."))
(call method: (_) @its.name) @call

[(array) (hash)] @collection
([(string_array) (symbol_array)] @collection (#set! as "[]"))
(regex) @regex
[(string) (chained_string)] @string
[(integer) (float)] @number
[(true) (false)] @boolean
