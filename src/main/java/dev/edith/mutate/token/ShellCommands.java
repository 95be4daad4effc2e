package dev.edith.mutate.token;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The operators as the shell spells them: in tests, lists, assignments and simple commands. */
final class ShellCommands {
  private static final Map<String, List<String>> TESTS =
      Map.ofEntries(
          Map.entry("-lt", List.of("-le", "-ge")),
          Map.entry("-le", List.of("-lt", "-gt")),
          Map.entry("-gt", List.of("-ge", "-le")),
          Map.entry("-ge", List.of("-gt", "-lt")),
          Map.entry("-eq", List.of("-ne")),
          Map.entry("-ne", List.of("-eq")),
          Map.entry("=", List.of("!=")),
          Map.entry("==", List.of("!=")),
          Map.entry("!=", List.of("=")),
          Map.entry("-z", List.of("-n")),
          Map.entry("-n", List.of("-z")));
  private static final Set<String> TEST_STARTS = Language.words("[ [[ test");
  private static final Set<String> TEST_ENDS = Language.words("] ]] ; |");
  private static final Set<String> BEFORE_COMMAND =
      Language.words("; && || | & ( ) { ! if elif while until then do else");
  private static final Set<String> JOINERS = Language.words("; ;; && || | |& & ( ) { }");
  private static final Set<String> KEPT =
      Language.words(
          "if then elif else fi for while until do done case esac in select function time ! : true"
              + " false break continue return exit local export readonly declare typeset set shift"
              + " [ [[ test");
  private static final Set<String> TAKE_A_NUMBER = Language.words("exit return shift");
  private static final Pattern ASSIGNMENT = Pattern.compile("(\\w+=)(\\w+)");
  private static final Pattern COMMAND = Pattern.compile("[\\w./][\\w./:+-]*");

  private final Code code;
  private final Language.Spelling spelling;
  private final Mutations out;

  ShellCommands(Code code, Mutations out) {
    this.code = code;
    this.spelling = code.language.spelling;
    this.out = out;
  }

  void mutate(Token word) {
    String swap = spelling.swaps().get(word.text);
    boolean isCommand = word.startsLine || word.previous.isAny(BEFORE_COMMAND);
    if (word.is("&&") || word.is("||")) {
      out.swap(word, word.is("&&") ? "||" : "&&");
    } else if (!isWhole(word) || isInArray(word) || word.next.is(")") || word.next.is("|")) {
      return;
    } else if (word.is(spelling.not()) && (isCommand || isInTest(word))) {
      out.drop(word);
    } else if (swap != null && (isCommand || isInTest(word)) && !word.previous.is("while")) {
      out.swap(word, swap);
    } else if (isCommand && (word.is("if") || word.is("elif"))) {
      force(word);
    } else if (isInTest(word) || word.previous.isAny(TAKE_A_NUMBER)) {
      TESTS.getOrDefault(word.text, List.of()).forEach(other -> out.swap(word, other));
      if (!Constants.offByOne(word.text).isEmpty() && !word.next.text.startsWith(">")) {
        out.swap(word, Constants.offByOne(word.text));
      }
    }
    if (isCommand || word.previous.isAny(KEPT)) {
      assignment(word);
    }
    if (word.startsLine) {
      removeCommand(word);
    }
  }

  /** Whether no quoted part is attached to the word. */
  private static boolean isWhole(Token word) {
    return (word.spaceBefore() || word.previous.isAny(JOINERS))
        && (word.spaceAfter() || word.next.isAny(JOINERS));
  }

  private static boolean isInArray(Token word) {
    return word.parent != null && word.parent.previous.text.endsWith("=");
  }

  private static boolean isInTest(Token word) {
    Token token = word;
    for (int i = 0; i < Code.REACH && !token.startsLine; i++) {
      token = token.previous;
      if (token.isAny(TEST_STARTS)) {
        return token.startsLine || token.previous.isAny(BEFORE_COMMAND);
      }
      if (token.isAny(TEST_ENDS)) {
        break;
      }
    }
    return false;
  }

  private void assignment(Token word) {
    Matcher parts = ASSIGNMENT.matcher(word.text);
    if (parts.matches()) {
      String value = parts.group(2);
      boolean truth = value.equals("true") || value.equals("false");
      String other = truth ? spelling.swaps().getOrDefault(value, "") : Constants.offByOne(value);
      if (!other.isEmpty()) {
        out.replace(word, word, parts.group(1) + other, value + " becomes " + other);
      }
    }
  }

  private void force(Token keyword) {
    Token end = keyword.next;
    for (int i = 0; i < Code.REACH && !end.startsLine && !end.is("then"); i++) {
      if (isHeredoc(end)) {
        return;
      }
      end = end.next;
    }
    if (end.is("then")) {
      Token last = end.previous.is(";") ? end.previous.previous : end.previous;
      String ending = end.startsLine || end.previous.is(";") ? "" : ";";
      out.replace(
          keyword.next, last, spelling.forcedTrue() + ending, "the condition is always true");
      out.replace(
          keyword.next, last, spelling.forcedFalse() + ending, "the condition is always false");
    }
  }

  private void removeCommand(Token first) {
    boolean chained = first.previous.is("&&") || first.previous.is("||") || first.previous.is("|");
    if (chained
        || first.isAny(KEPT)
        || !COMMAND.matcher(first.text).matches()
        || first.parent != null) {
      return;
    }
    Token last = first;
    while (!last.next.startsLine) {
      last = last.next;
      if (last.isAny(JOINERS) || isHeredoc(last)) {
        return;
      }
    }
    out.replace(first, last, spelling.removedCall(), "the call to " + first.text + " is removed");
  }

  private boolean isHeredoc(Token token) {
    return code.text.startsWith("<<", token.start);
  }
}
