package dev.edith.mutate.syntax;

import java.util.Collections;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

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
      Pattern.compile("^(?:\\w*#*[\"'`]+[/#~]?|/|%r.)?(?:\\(\\?\\w+\\))?(\\^|\\\\+A)(?!\\.\\*)");
  private static final Pattern END =
      Pattern.compile(
          "(?<!\\\\|\\.\\*)(\\$|\\\\+[zZ])(?:(?:[/#~][a-z]*)?[\"'`]+#*|[/}][a-z]*)?\\z");
  private static final Pattern TAKES_PREDICATE =
      Pattern.compile("filter|\\w+Match|removeIf|\\w+While|partitioningBy|\\w*Predicate(<.*>)?");
  private static final Pattern TAKES_FUNCTION =
      Pattern.compile(
          "map\\w*|flatMap\\w*|orElseGet|compute\\w*|supplyAsync|thenApply\\w*|(thenC|c)omparing\\w*|groupingBy|toMap|reduce|(\\w*(Function|Supplier|Operator)|Callable)<.*>");
  private static final Pattern TAKES_NUMBER =
      Pattern.compile("(map|comparing|thenComparing|To).*(Int|Long|Double).*");
  private static final Pattern TESTS =
      Pattern.compile("(is|has|can)[A-Z]\\w*|contains\\w*|equals\\w*|matches|\\w+sWith");
  private static final Pattern GETS = Pattern.compile("get([A-Z]\\w*)?|to[A-Z]\\w*");
  private static final Set<String> SEARCHES =
      Dialect.words("find search sub findall finditer split replaceAll replaceFirst asPredicate");

  /** Right before a return it seldom makes a difference. */
  void await(Construct keyword) {
    int before = tree.codeBefore(keyword.start);
    if (!tree.wordBefore(before).equals("return") && !tree.text.startsWith("=>", before - 2)) {
      out.drop(Operator.AWAIT, keyword, keyword);
    }
  }

  void call(Construct call) {
    String name = call.name.text();
    String receiver = tree.receiver(call);
    boolean used = call.parent.role != Role.STATEMENT;
    String description = "the call to " + name + " is dropped";
    if (used && STEPS.contains(name) && !receiver.matches("|[A-Z].*|_|this|self|super")) {
      int start = tree.codeBefore(call.name.start);
      while (tree.isAnyOf(".?&->", start - 1)) {
        start--;
      }
      out.replace(Operator.CHAIN, call, call.from(start), "", description);
    } else if (used
        && STEP_FUNCTIONS.contains(name)
        && !types.defined.contains(name)
        && call.text().matches(name + "\\([^,]+\\)")) {
      out.replace(
          Operator.CHAIN, call, call.name, name.equals("sorted") ? "list" : "", description);
    }
    if (call.dialect.hasUntypedLambdas
        && call.parent.role == Role.FUNCTION
        && call.parent.end == call.end) {
      resultOfLambda(call);
    }
  }

  /** What takes the lambda, or else the name of its call, tells whether it has a result. */
  private void resultOfLambda(Construct call) {
    Construct taker = call.parent.parent;
    taker = taker.role == Role.RETURN ? taker.function() : taker;
    Span kind = taker.role == Role.CALL ? taker.name : taker.type;
    boolean maps = kind.matches(TAKES_FUNCTION);
    boolean unknown = !maps && !kind.text().startsWith("for");
    String description = "the lambda's result becomes ";
    if (kind.matches(TAKES_PREDICATE) || (unknown && call.name.matches(TESTS))) {
      out.replace(Operator.LAMBDA, call, call, "true", description + "true");
      out.replace(Operator.LAMBDA, call, call, "false", description + "false");
    } else if (maps || (unknown && call.name.matches(GETS))) {
      String value = kind.matches(TAKES_NUMBER) ? "0" : "null";
      // The call stays in the text, for the compiler to infer types from.
      out.replace(Operator.LAMBDA, call, call, "true ? " + value + " : %s", description + value);
    }
  }

  /** Drops the anchors of a literal regular expression, or of a string that is passed as one. */
  void anchors(Construct pattern) {
    Construct call = pattern.parent;
    boolean compiled = call.role == Role.CALL && call.startsWith(COMPILES);
    if (pattern.length() <= 1 || (pattern.role == Role.STRING && !compiled)) {
      return;
    }
    // Where only whole texts or their starts are matched, an anchor adds nothing.
    String function = pattern.role == Role.STRING ? call.name.text() : "";
    boolean usedLater = function.equals("compile") && Collections.disjoint(types.called, SEARCHES);
    Set<String> uses = usedLater ? types.called : Set.of(function);
    if (uses.contains("match")) {
      dropAnchor(pattern, END, "end");
    } else if (!uses.contains("matches") && !uses.contains("fullmatch")) {
      dropAnchor(pattern, START, "start");
      dropAnchor(pattern, END, "end");
    }
  }

  private void dropAnchor(Construct pattern, Pattern form, String side) {
    Matcher found = pattern.matcher(form);
    if (found.find()) {
      Span anchor = tree.span(found.start(1), found.end(1));
      out.replace(Operator.REGEX, pattern, anchor, "", "the anchor at the " + side + " is dropped");
    }
  }
}
