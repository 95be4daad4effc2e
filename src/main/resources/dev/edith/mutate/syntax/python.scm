; traits: infersLoosely assignmentDeclares
; booleans: True, False
; logic: and/or
; equalities: == => !=; != => ==; is => is not; in => not in
; opposites: min/max any/all np.min/max numpy.min/max math.floor/ceil .startswith/endswith .upper/lower
; opposites: .lstrip/rstrip .ljust/rjust .find/rfind .partition/rpartition .removeprefix/removesuffix
; evaluated: (%s) or True, (%s) and False
; removed: pass
; insteadOfThrow: return %v
; bodyTemplate: return %v
; emptyBody: pass
; emptyBlock: pass
; nothing: .*
; type: bool => False, True
; type: .* => None

(comment) @comment
; A docstring is its own value, which tells it from a comment that may say "edith: ignore".
(expression_statement . [(string) (concatenated_string)] .) @comment @its.value
[(type) "->"] @annotation
(typed_parameter ":" @annotation)
(typed_default_parameter ":" @annotation)
(assignment ":" @annotation)
((import_from_statement module_name: (_) @_module) @annotation
  (#any-of? @_module "typing" "typing_extensions" "collections.abc"))
((if_statement condition: [(identifier) (attribute) (not_operator) (boolean_operator)] @_condition)
  @annotation (#match? @_condition "TYPE_CHECKING$"))
((if_statement condition: (comparison_operator (string)) @_condition) @skip
  (#match? @_condition "__name__.*__main__|__main__.*__name__"))
[(import_statement) (import_from_statement) (future_import_statement) (type_alias_statement)
 (format_specifier)] @skip
((assignment right: (call function: (_) @_name)) @skip
  (#match? @_name "(TypeVar|ParamSpec|NewType|TypeVarTuple)$"))
((call function: (_) @_name arguments: (argument_list . (_) @skip))
  (#any-of? @_name "cast" "typing.cast" "t.cast"))
((expression_statement (call arguments: (argument_list (keyword_argument value: (attribute) @_stream)))) @skip
  (#eq? @_stream "sys.stderr"))
(assert_statement "," (_) @skip)
(case_pattern) @label
(pair key: [(string) (integer)] @skip)

(class_definition name: (_) @its.name) @scope
(function_definition name: (_) @its.name return_type: (_)? @its.type body: (_) @its.body) @function
(lambda) @function
(lambda body: (_) @return @its.value)
(return_statement (_) @its.value) @return

(if_statement condition: (_) @its.value consequence: (_) @its.body) @if
(elif_clause condition: (_) @its.value consequence: (_) @its.body) @if
(if_clause (_) @if @its.value)
(conditional_expression "if" (_) @its.value "else") @ternary
(while_statement condition: (_) @its.value) @loop
(for_statement) @loop
((for_statement body: (_) @block) (#set! as "loop's body"))
((else_clause body: (_) @block) (#set! as "else branch"))
((except_clause (block) @block) (#set! as "handler"))
((finally_clause (block) @block) (#set! as "finally block"))
[(break_statement) (continue_statement)] @jump
(raise_statement) @throw
(expression_statement . [(call) (await (call))] .) @statement

(typed_parameter (identifier) @its.name type: (_) @its.type) @declaration
(assignment left: [(identifier) (attribute) (subscript)] @its.name right: (_) @its.value) @assignment
(augmented_assignment left: (_) @its.name operator: _ @its.operator right: (_) @its.value) @assignment
(named_expression) @binding

(binary_operator left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(boolean_operator left: (_) @its.left operator: _ @its.operator right: (_) @its.right) @binary
(comparison_operator . (_) @its.left . operators: _ @its.operator . (_) @its.right .) @binary
; In a chain such as a < b < c, each operator stands for itself.
(comparison_operator operators: _ @binary @its.operator)
(not_operator "not" @its.operator) @unary

(unary_operator operator: _ @its.operator) @unary
(call function: [(identifier) @its.name (attribute attribute: (_) @its.name)]) @call
(await "await" @await)

[(list) (dictionary)] @collection
((set) @collection (#set! as "set()"))
(assignment left: (identifier) right: (tuple) @collection)
(comparison_operator (tuple) @collection)
[(string) (concatenated_string)] @string
[(integer) (float)] @number
[(true) (false)] @boolean
