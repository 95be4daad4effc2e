package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Offers each construct to the operators, and collects the mutations that make distinct texts. */
final class MutationFinder {
  /** A longer line is data or minified code, and each of its mutants would quote it twice. */
  private static final int LONGEST_LINE = 1000;

  private static final Set<String> TOKENS = Set.of("++", "--", "/*", "*/", "//", "**", "<-", "!!");

  private final SyntaxTree tree;
  private final Set<Operator> operators;

  /** The characters that no mutation may replace. */
  private final BitSet blocked;

  private final Map<Integer, List<Mutation>> byStart = new TreeMap<>();
  private final Contexts contexts;
  private final DeclaredTypes types;
  private final Noise noise;
  private final Incidentals incidentals;

  /** The last mutation that removed text. Removing its twin right after it gives the same file. */
  private Span lastRemoved = Span.NONE;

  private MutationFinder(SyntaxTree tree, Set<Operator> operators, SkipList skipped) {
    this.tree = tree;
    this.operators = operators;
    this.contexts = new Contexts(tree);
    this.types = new DeclaredTypes(tree);
    this.noise = new Noise(tree, types);
    this.incidentals = new Incidentals(tree, noise, contexts, skipped);
    this.blocked = IgnoreComments.silenced(tree);
    blocked.or(tree.unparsed);
    for (int i = 0; i < tree.lineCount(); i++) {
      if (tree.line(i).length() > LONGEST_LINE + 1) {
        blocked.set(tree.line(i).start(), tree.line(i).end());
      }
    }
  }

  static FileMutations find(SyntaxTree tree, Set<Operator> operators, SkipList skipped) {
    MutationFinder out = new MutationFinder(tree, operators, skipped);
    out.run();
    List<Mutation> mutations = new ArrayList<>();
    out.byStart.values().forEach(mutations::addAll);
    boolean c = tree.dialect == Dialects.of(Language.C);
    return new FileMutations(
        c ? CSource.inOwnDialect(tree, mutations) : mutations, unparsedLines(tree));
  }

  private void run() {
    ExpressionMutator expressions = new ExpressionMutator(tree, types, this);
    ConditionMutator conditions = new ConditionMutator(tree, this);
    LiteralMutator literals = new LiteralMutator(tree, types, this);
    StatementMutator statements = new StatementMutator(tree, this);
    ValueMutator values = new ValueMutator(tree, types, statements, this);
    OmissionMutator omissions = new OmissionMutator(tree, types, this);
    List<Construct> functions = new ArrayList<>();
    List<Construct> blocks = new ArrayList<>();
    for (Construct each : tree.constructs) {
      types.enter(each);
      if (noise.covers(each)) {
        continue;
      }
      switch (each.role) {
        case IF, TERNARY, LOOP -> conditions.force(each);
        case BINARY -> {
          conditions.forceOperands(each);
          expressions.binary(each);
        }
        case UNARY -> expressions.unary(each);
        case OPTIONAL -> expressions.optional(each);
        case CALL -> {
          expressions.libraryCall(each);
          omissions.call(each);
        }
        case AWAIT -> omissions.await(each);
        case REGEX -> omissions.anchors(each);
        case STATEMENT -> statements.call(each);
        case THROW -> statements.dropThrow(each);
        case JUMP -> statements.jump(each);
        case RETURN -> values.returned(each);
        case DECLARATION -> values.assigned(each);
        case ASSIGNMENT -> {
          if (!expressions.compound(each)) {
            values.assigned(each);
          }
        }
        case FUNCTION -> functions.add(each);
        case BLOCK -> blocks.add(each);
        case NUMBER -> literals.number(each);
        case BOOLEAN -> literals.truth(each);
        case STRING -> {
          literals.string(each);
          omissions.anchors(each);
        }
        case COLLECTION -> literals.collection(each);
        default -> {}
      }
    }
    // These come last, to give way where a lone statement already has the same mutant.
    blocks.stream().filter(each -> noise.hasCode(each.span)).forEach(values::block);
    functions.stream().filter(each -> noise.hasCode(each.part(Part.BODY))).forEach(values::body);
  }

  /** Replaces a token, and describes that as "old becomes new". */
  void swap(Operator operator, Construct in, Span token, String replacement) {
    replace(operator, in, token, replacement, tree.text(token) + " becomes " + replacement);
  }

  /** Removes a token and the blanks after it. */
  void drop(Operator operator, Construct in, Span token) {
    int end = token.end();
    while (tree.charAt(end) == ' ' || tree.charAt(end) == '\t') {
      end++;
    }
    replace(operator, in, new Span(token.start(), end), "", tree.text(token) + " is dropped");
  }

  /** Replaces a span by a template, in which {@code %s} stands for the old text. */
  void replace(Operator operator, Construct in, Span span, String template, String description) {
    if (span.isEmpty()
        || !operators.contains(operator)
        || !blocked.get(span.start(), span.end()).isEmpty()
        || tree.dialect(in).cutsHeredoc(tree, span)) {
      return;
    }
    String replacement =
        apart(span, template.contains("%s") ? template.replace("%s", tree.text(span)) : template);
    boolean same =
        replacement.length() == span.length() && tree.text.startsWith(replacement, span.start());
    if (same || (replacement.isEmpty() && repeatsRemoval(span))) {
      return;
    }
    List<Mutation> here = byStart.computeIfAbsent(span.start(), unused -> new ArrayList<>(2));
    for (Mutation other : here) {
      if (other.description().equals(description)
          || (other.end() == span.end() && other.replacement().equals(replacement))) {
        return;
      }
    }
    int line = tree.lineOf(span.start());
    here.add(
        new Mutation(
            span.start(),
            span.end(),
            replacement,
            replacement,
            operator,
            contexts.of(operator, in, span, description),
            description,
            line,
            span.start() - tree.line(line).start(),
            incidentals.covers(span)));
  }

  /** The mutations so far that replace exactly this span. */
  Stream<Mutation> of(Span span) {
    return byStart.getOrDefault(span.start(), List.of()).stream()
        .filter(mutation -> mutation.end() == span.end());
  }

  private boolean repeatsRemoval(Span span) {
    Span before = lastRemoved;
    lastRemoved = span;
    return tree.codeAfter(before.end()) == span.start()
        && tree.text(before).equals(tree.text(span));
  }

  /** The replacement, with spaces where it would run into a neighbour and make another token. */
  private String apart(Span span, String replacement) {
    char before = tree.charAt(span.start() - 1);
    char after = tree.charAt(span.end());
    if (replacement.isEmpty()) {
      return merge(before, after) ? " " : "";
    }
    return (merge(before, replacement.charAt(0)) ? " " : "")
        + replacement
        + (merge(replacement.charAt(replacement.length() - 1), after) ? " " : "");
  }

  private static boolean merge(char left, char right) {
    return (Character.isLetterOrDigit(left) && (Character.isLetterOrDigit(right) || right == '_'))
        || TOKENS.contains("" + left + right);
  }

  private static List<Integer> unparsedLines(SyntaxTree tree) {
    List<Integer> lines = new ArrayList<>();
    int at = tree.unparsed.nextSetBit(0);
    while (at >= 0 && at < tree.text.length()) {
      if (!Character.isWhitespace(tree.charAt(at))) {
        lines.add(tree.lineOf(at));
        at = tree.line(tree.lineOf(at)).end() - 1;
      }
      at = tree.unparsed.nextSetBit(at + 1);
    }
    return lines;
  }
}
