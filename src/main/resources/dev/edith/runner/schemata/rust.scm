; SwitchSyntax says what each setting means, and SourceSites each capture.
; call: _edith_arm(%s)
; statement: match %e { 0 => { %o } %a_ => { %m } }
; statementArm: %k => { %m }
; error: compile_error!("");
; ownTokens: \b[bc]?r(?<fence>#*+)".*?"\k<fence>
; sloppyCode: fn edith_sloppy(a: u8) { let mut b = 1; b = 2; return; }

(function_item body: (_)) @function
(mod_item body: (_) @module)
[(const_item) (static_item) (const_block) (enum_item) (array_type) (type_arguments)] @fixed
(array_expression length: (_) @fixed)
((function_item (function_modifiers) @_modifiers) @fixed (#match? @_modifiers "\\bconst\\b"))
(block) @block @list
(let_declaration) @declaration
(let_declaration pattern: (identifier) value: (_) @initializer !alternative)
(block [(expression_statement) (_expression)] @statement)
(match_arm value: (_) @statement)
(closure_expression body: (_) @statement)
(if_expression condition: (_expression) @condition)
(while_expression condition: (_expression) @condition)
(match_pattern condition: (_expression) @condition)
(((attribute_item) @cfg . [(attribute_item) (line_comment) (block_comment)]* . (_) @conditional)
  (#match? @cfg "^#\\[\\s*cfg\\s*\\(")
  (#not-match? @conditional "^(#|//|/\\*)"))
