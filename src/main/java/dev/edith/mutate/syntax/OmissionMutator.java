package dev.edith.mutate.syntax;

import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Leaves out what people forget: an await, a step of a chain, an anchor, a lambda's result. */
record OmissionMutator(SyntaxTree tree, DeclaredTypes types, MutationFinder out) {
  /** Methods whose result is of their receiver's kind. */
  private static final Set<String> STEPS =
      Dialect.words(
          "filter filterNot reject Where sort sorted toSorted sort_by sortBy sortedBy distinct Distinct"
              + " uniq reverse reversed toReversed trim Trim trimStart trimEnd trim_start trim_end strip lstrip rstrip");

  private static final Set<String> STEP_FUNCTIONS = Dialect.words("sorted trim array_unique");
  private static final Pattern COMPILES =
      Pattern.compile(
          "((re|regex|regexp|Pattern)\\.|Regex(::new|\\.\\w+| *\\()|(new +)(Regex|RegExp)\\b|RegExp\\(|preg_)");
  private static final Pattern START =
      Pattern.compile("(?:\\w*#*[\"'`]+[/#~]?|/|%r.)?(?:\\(\\?\\w+\\))?(\\^|\\\\+A)(?!\\.\\*)");
  private static final Pattern END =
      Pattern.compile(
          "(?<!\\\\|\\.\\*)(\\$|\\\\+[zZ])(?:(?:[/#~][a-z]*)?[\"'`]+#*|[/}][a-z]*)?\\z");
  private static final Pattern TAKES_PREDICATE =
      Pattern.compile("filter|\\w+Match|removeIf|\\w+While|partitioningBy|\\w*Predicate(<.*>)?");
  private static final Pattern TAKES_FUNCTION =
      Pattern.compile(
          "map\\w*|flatMap\\w*|orElseGet|compute\\w*|supplyAsync|thenApply\\w*|(thenC|c)omparing\\w*|groupingBy|toMap|reduce|(\\w*(Function|Supplier|Operator)|Callable)<.*>");
  private static final Pattern TESTS =
      Pattern.compile("(is|has|can)[A-Z]\\w*|contains\\w*|equals\\w*|matches|\\w+sWith");
  private static final Pattern GETS = Pattern.compile("get([A-Z]\\w*)?|to[A-Z]\\w*");

  /** Right before a return it seldom makes a difference. */
  void await(Construct keyword) {
    int before = tree.codeBefore(keyword.span.start());
    if (!tree.wordBefore(before).equals("return") && !tree.text.startsWith("=>", before - 2)) {
      out.drop(Operator.AWAIT, keyword, keyword.span);
    }
  }

  void call(Construct call) {
    Construct parent = call.parent();
    Span name = call.part(Part.NAME);
    String word = tree.text(name);
    String receiver = tree.receiver(call);
    boolean used = parent == null || parent.role != Role.STATEMENT;
    String description = "the call to " + word + " is dropped";
    if (used && STEPS.contains(word) && !receiver.matches("|[A-Z].*|_|this|self|super")) {
      int start = tree.codeBefore(name.start());
      while (".?&->".indexOf(tree.charAt(start - 1)) >= 0) {
        start--;
      }
      out.replace(Operator.CHAIN, call, new Span(start, call.span.end()), "", description);
    } else if (used
        && STEP_FUNCTIONS.contains(word)
        && receiver.isEmpty()
        && tree.text(call.span).matches("\\w+\\([^,]+\\)")
        && !types.isDefined(word)) {
      out.replace(Operator.CHAIN, call, name, word.equals("sorted") ? "list" : "", description);
    }
    if (parent != null
        && parent.role == Role.FUNCTION
        && parent.span.end() == call.span.end()
        && tree.dialect(call).hasUntypedLambdas) {
      lambda(parent, call);
    }
  }

  /** What takes the lambda, or else the name of its call, tells whether it has a result. */
  private void lambda(Construct lambda, Construct call) {
    Construct taker = lambda.parent();
    taker = taker != null && taker.role == Role.RETURN ? taker.enclosing(Role.FUNCTION) : taker;
    Span kind =
        taker == null ? Span.NONE : taker.part(taker.role == Role.CALL ? Part.NAME : Part.TYPE);
    boolean maps = tree.matches(kind, TAKES_FUNCTION);
    String description = "the lambda's result becomes ";
    if (tree.matches(kind, TAKES_PREDICATE)
        || (!maps && !tree.text(kind).startsWith("for") && tree.isNamed(call, TESTS))) {
      for (String truth : List.of("true", "false")) {
        out.replace(Operator.LAMBDA, call, call.span, truth, description + truth);
      }
    } else if (maps || (!tree.text(kind).startsWith("for") && tree.isNamed(call, GETS))) {
      // The call stays in the text, for the compiler to infer types from.
      String value =
          tree.text(kind).matches("(map|comparing|thenComparing|To).*(Int|Long|Double).*")
              ? "0"
              : "null";
      out.replace(
          Operator.LAMBDA, call, call.span, "true ? " + value + " : %s", description + value);
    }
  }

  /** Drops the anchors of a literal regular expression, or of a string that is passed as one. */
  void anchors(Construct pattern) {
    Construct call = pattern.parent();
    boolean searches = true;
    boolean prefixOnly = false;
    if (pattern.role == Role.STRING) {
      if (call == null || call.role != Role.CALL || !tree.startsWith(call.span, COMPILES)) {
        return;
      }
      // Where only whole texts or their starts are matched, an anchor adds nothing.
      String name = tree.text(call, Part.NAME);
      boolean open =
          !name.equals("compile")
              || Stream.of(
                      "find",
                      "search",
                      "sub",
                      "findall",
                      "finditer",
                      "split",
                      "replaceAll",
                      "replaceFirst",
                      "asPredicate")
                  .anyMatch(types::isCalled);
      prefixOnly = name.equals("match") || (!open && types.isCalled("match"));
      searches =
          !name.matches("matches|fullmatch")
              && (open
                  || !(types.isCalled("matches") || types.isCalled("fullmatch"))
                  || prefixOnly);
    }
    Matcher start = START.matcher(tree.text).region(pattern.span.start(), pattern.span.end());
    Matcher end = END.matcher(tree.text).region(pattern.span.start(), pattern.span.end());
    if (searches && pattern.span.length() > 1) {
      if (!prefixOnly && start.lookingAt()) {
        out.replace(
            Operator.REGEX,
            pattern,
            new Span(start.start(1), start.end(1)),
            "",
            "the anchor at the start is dropped");
      }
      if (end.find()) {
        out.replace(
            Operator.REGEX,
            pattern,
            new Span(end.start(1), end.end(1)),
            "",
            "the anchor at the end is dropped");
      }
    }
  }
}
