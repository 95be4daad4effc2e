; traits: checksFlow removesAssignments
; opposites: min/max math.Min/Max math.Floor/Ceil slices.Min/Max .HasPrefix/HasSuffix .Before/After
; opposites: .ToUpper/ToLower .TrimLeft/TrimRight .TrimPrefix/TrimSuffix strings.Index/LastIndex
; throwers: panic Exit
; Go refuses an unused variable or import, so the old text stays.
; forced: true || %s, false && (%s)
; loop: true || %s, false && (%s)
; operand: (true || %s), (false && %s)
; removed: if false { %s }
; insteadOfThrow: return %v; %s
; returned: %v; return %s
; bodyTemplate: { return %v;
; emptyBody: { return;
; emptyBlock: { if false %s }
; tuple: %s
; nothing:
; primitives: bool, u?int(\d*|ptr)|float\d+|byte|rune, string
; type: (?!chan |func)\w+ (.+) => $1
; type: error|any|(\*|\[\]|map\[|func|chan |<-|interface).* => nil
; type: .+ => *new($0)

(comment) @comment
[(import_declaration) (type_declaration)] @skip
(array_type length: (_) @skip)
(expression_case value: (expression_list
  [(identifier) (selector_expression) (int_literal) (interpreted_string_literal)] @label))
(keyed_element . (literal_element [(int_literal) (interpreted_string_literal)]) @skip)
(for_clause update: [(inc_statement) (dec_statement)] @skip)
; The capacity of a slice or a map.
((call_expression function: (identifier) @_name arguments: (argument_list . (_) . (_) . (_) @skip))
  (#eq? @_name "make"))
((call_expression function: (identifier) @_name arguments: (argument_list . (map_type) . (_) @skip))
  (#eq? @_name "make"))
; go test runs vet, which refuses a format that does not suit its arguments.
((argument_list (interpreted_string_literal) @skip . (_)) (#match? @skip "%[-+#0-9.]*[a-zA-Z]"))
((call_expression arguments: (argument_list . (selector_expression) @_stream)) @skip
  (#eq? @_stream "os.Stderr"))

(function_declaration name: (_) @its.name result: (_)? @its.type body: (_) @its.body) @function
(method_declaration name: (_) @its.name result: (_)? @its.type body: (_) @its.body) @function
(method_declaration receiver: (parameter_list (parameter_declaration
  type: [(type_identifier) @its.owner (pointer_type (_) @its.owner) (generic_type) @its.owner]))) @function
(func_literal result: (_)? @its.type) @function
(return_statement (expression_list) @its.value) @return

(if_statement condition: (_) @its.value consequence: (_) @its.body) @if
(for_statement (for_clause condition: (_) @its.value)) @loop
(for_statement . [(binary_expression) (unary_expression) (call_expression) (identifier)] @its.value) @loop
(for_statement) @loop
((for_statement (range_clause) body: (_) @block) (#set! as "loop's body"))
[(expression_switch_statement) (type_switch_statement) (select_statement)] @switch
[(break_statement) (continue_statement)] @jump
(statement_list (expression_statement (call_expression)) @statement)
(defer_statement (call_expression function: [(identifier) (selector_expression)])) @statement

(parameter_declaration name: (_) @its.name @declaration type: (_) @its.type)
(field_declaration name: (_) @its.name @declaration type: (_) @its.type)
(var_spec name: (_) @its.name @declaration type: (_) @its.type)
(const_spec name: (_) @its.name value: (_) @its.value) @declaration
(short_var_declaration left: (_) @its.name right: (_) @its.value) @declaration
(assignment_statement left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment

(binary_expression left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(unary_expression operator: _ @its.operator) @unary
(inc_statement "++" @its.operator) @unary
(dec_statement "--" @its.operator) @unary
(call_expression function: [(identifier) @its.name (selector_expression field: (_) @its.name)]) @call

(composite_literal type: [(slice_type) (map_type) (array_type) (implicit_length_array_type)]
  body: (_) @collection)
[(interpreted_string_literal) (raw_string_literal)] @string
[(int_literal) (float_literal)] @number
[(true) (false)] @boolean
