package dev.edith.mutate.syntax;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** Offers each construct to the operators, and collects the mutations that make distinct texts. */
final class MutationFinder {
  /** A longer line is data or minified code, and each of its mutants would quote it twice. */
  private static final int LONGEST_LINE = 1000;

  private static final Pattern HEREDOC = Pattern.compile("<<[-~]?([A-Za-z_]| ?['\"A-Z])");
  private static final Set<String> TOKENS = Dialect.words("++ -- /* */ // ** <- !!");

  /** What an operator has made of a construct. */
  record Offer(Operator operator, Construct in, Span span, String text, String description) {}

  private final SyntaxTree tree;

  /** The characters that no mutation may replace. */
  private final BitSet blocked;

  private final Map<Integer, List<Offer>> byStart = new TreeMap<>();

  /** The last mutation that removed text. Removing its twin right after it gives the same file. */
  private Span lastRemoved = Span.NONE;

  MutationFinder(SyntaxTree tree) {
    this.tree = tree;
    blocked = IgnoreComments.silenced(tree);
    blocked.or(tree.unparsed);
    for (Span line = tree.lineAt(0); !line.isEmpty(); line = tree.lineAt(line.end).from(line.end)) {
      if (line.length() > LONGEST_LINE + 1) {
        line.addTo(blocked);
      }
    }
  }

  Language.FileMutations find(SkipList skipped) {
    Contexts contexts = new Contexts(tree);
    DeclaredTypes types = new DeclaredTypes(tree);
    Noise noise = new Noise(tree, types);
    Incidentals incidentals = new Incidentals(tree, noise, contexts, skipped);
    offerAll(types, noise);
    UnaryOperator<Offer> spelling = tree.dialect.isC ? new CSource(tree.text)::respell : it -> it;
    List<Mutation> mutations =
        byStart.values().stream()
            .flatMap(List::stream)
            .map(offer -> mutation(offer, spelling.apply(offer), contexts, incidentals))
            .sorted(Comparator.comparingInt(Mutation::start))
            .toList();
    List<Integer> unparsedLines =
        tree.unparsed.stream()
            .filter(at -> !Character.isWhitespace(tree.charAt(at)))
            .mapToObj(tree::lineOf)
            .distinct()
            .toList();
    return new Language.FileMutations(mutations, unparsedLines);
  }

  private Mutation mutation(
      Offer offer, Offer spelled, Contexts contexts, Incidentals incidentals) {
    int start = spelled.span.start;
    return new Mutation(
        start,
        spelled.span.end,
        spelled.text,
        offer.text,
        offer.operator,
        contexts.of(offer),
        spelled.description,
        tree.lineOf(start),
        start - tree.lineAt(start).start,
        incidentals.covers(offer.span) || CSource.staysZero(offer, spelled));
  }

  private void offerAll(DeclaredTypes types, Noise noise) {
    ExpressionMutator expressions = new ExpressionMutator(tree, types, this);
    ConditionMutator conditions = new ConditionMutator(tree, this, new HashSet<>());
    LiteralMutator literals = new LiteralMutator(tree, types, this);
    StatementMutator statements = new StatementMutator(tree, this, new BitSet());
    ValueMutator values = new ValueMutator(tree, types, statements, this);
    OmissionMutator omissions = new OmissionMutator(tree, types, this);
    List<Construct> functions = new ArrayList<>();
    List<Construct> blocks = new ArrayList<>();
    for (Construct each : tree.constructs) {
      types.enter(each);
      if (each.isAllIn(noise.characters)) {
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
        case DECLARATION, ASSIGNMENT -> {
          if (each.role == Role.DECLARATION || !expressions.compound(each)) {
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
    blocks.stream().filter(it -> Noise.hasCode(it, noise.characters)).forEach(values::block);
    functions.stream().filter(it -> Noise.hasCode(it.body, noise.characters)).forEach(values::body);
  }

  /** Replaces a token, and describes that as "old becomes new". */
  void swap(Operator operator, Construct in, Span token, String replacement) {
    replace(operator, in, token, replacement, token.text() + " becomes " + replacement);
  }

  /** Removes a token and the blanks after it. */
  void drop(Operator operator, Construct in, Span token) {
    int end = token.end;
    while (tree.isAnyOf(" \t", end)) {
      end++;
    }
    replace(operator, in, token.upTo(end), "", token.text() + " is dropped");
  }

  /** Replaces a span by a template, in which {@code %s} stands for the old text. */
  void replace(Operator operator, Construct in, Span span, String template, String description) {
    if (span.isEmpty()
        || !blocked.get(span.start, span.end).isEmpty()
        || (in.dialect.hasHeredocs && cutsHeredoc(span))) {
      return;
    }
    String text =
        apart(span, template.contains("%s") ? template.replace("%s", span.text()) : template);
    if (span.reads(text) || (text.isEmpty() && repeatsRemoval(span))) {
      return;
    }
    List<Offer> here = byStart.computeIfAbsent(span.start, unused -> new ArrayList<>(2));
    for (Offer old : here) {
      if (old.description.equals(description)
          || (old.span.end == span.end && old.text.equals(text))) {
        return;
      }
    }
    here.add(new Offer(operator, in, span, text, description));
  }

  /** Whether such a mutation of exactly this span has been made so far. */
  boolean has(Span span, Predicate<Offer> wanted) {
    return byStart.getOrDefault(span.start, List.of()).stream()
        .anyMatch(offer -> offer.span.end == span.end && wanted.test(offer));
  }

  /** Whether a span announces a heredoc whose text comes after it, and would be taken for code. */
  private boolean cutsHeredoc(Span span) {
    return span.from(Math.max(span.start, tree.lineAt(span.end - 1).start)).matcher(HEREDOC).find();
  }

  private boolean repeatsRemoval(Span span) {
    Span before = lastRemoved;
    lastRemoved = span;
    return tree.codeAfter(before.end) == span.start && span.reads(before.text());
  }

  /** The replacement, with spaces where it would run into a neighbour and make another token. */
  private String apart(Span span, String replacement) {
    char before = tree.charAt(span.start - 1);
    char after = tree.charAt(span.end);
    if (replacement.isEmpty()) {
      return gap(before, after);
    }
    char last = replacement.charAt(replacement.length() - 1);
    return gap(before, replacement.charAt(0)) + replacement + gap(last, after);
  }

  private static String gap(char left, char right) {
    boolean merge =
        Character.isLetterOrDigit(left)
            ? Character.isLetterOrDigit(right) || right == '_'
            : right != ' ' && left != ' ' && TOKENS.contains("" + left + right);
    return merge ? " " : "";
  }
}
