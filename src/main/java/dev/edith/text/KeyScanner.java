package dev.edith.text;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/** Finds which of many keys a line contains, in one pass (Aho-Corasick). It serves one thread. */
public final class KeyScanner {
  private static final int ROOT = 0;

  /** The trie's edges are a hash table of states, each of which knows its parent and letter. */
  private final int[] edges;

  private final int[] parent;
  private final char[] letter;
  private final int[] fallback;

  /** The nearest state, among this one and its fallbacks, at which a key ends. */
  private final int[] output;

  private final String[] keyAt;
  private final int[] reportedIn;
  private int states = 1;
  private int scans;

  /** No key may be empty. */
  public KeyScanner(Collection<String> keys) {
    int most = 1;
    for (String key : keys) {
      most += key.length();
    }
    edges = new int[Integer.highestOneBit(most) * 4];
    parent = new int[most];
    letter = new char[most];
    fallback = new int[most];
    output = new int[most];
    keyAt = new String[most];
    reportedIn = new int[most];
    build(keys.toArray(new String[0]));
  }

  /** As {@link String#contains}, which may take the product of the two lengths. */
  public static boolean contains(String text, String key) {
    return (long) text.length() * key.length() < 1_000_000
        ? text.contains(key)
        : key.length() <= text.length() && !new KeyScanner(List.of(key)).keysIn(text).isEmpty();
  }

  /** The keys that the line contains, each once. */
  public List<String> keysIn(String line) {
    List<String> found = List.of();
    int state = ROOT;
    scans++;
    for (int i = 0; i < line.length(); i++) {
      state = step(state, line.charAt(i));
      for (int end = output[state];
          end != ROOT && reportedIn[end] != scans;
          end = output[fallback[end]]) {
        if (found.isEmpty()) {
          found = new ArrayList<>(2);
        }
        found.add(keyAt[end]);
        reportedIn[end] = scans;
      }
    }
    return found;
  }

  /** Adds all keys a letter at a time, so that a state's fallback always exists before it does. */
  private void build(String[] keys) {
    int[] reached = new int[keys.length];
    for (int depth = 0, left = keys.length; left > 0; depth++) {
      int firstNew = states;
      for (int k = left - 1; k >= 0; k--) {
        reached[k] = addEdge(reached[k], keys[k].charAt(depth));
        if (keys[k].length() == depth + 1) {
          keyAt[reached[k]] = keys[k];
          keys[k] = keys[--left];
          reached[k] = reached[left];
        }
      }
      for (int state = firstNew; state < states; state++) {
        fallback[state] = depth == 0 ? ROOT : step(fallback[parent[state]], letter[state]);
        output[state] = keyAt[state] != null ? state : output[fallback[state]];
      }
    }
  }

  private int addEdge(int from, char c) {
    int slot = slot(from, c);
    if (edges[slot] == ROOT) {
      parent[states] = from;
      letter[states] = c;
      edges[slot] = states++;
    }
    return edges[slot];
  }

  private int step(int from, char c) {
    for (int state = from; ; state = fallback[state]) {
      int next = edges[slot(state, c)];
      if (next != ROOT || state == ROOT) {
        return next;
      }
    }
  }

  private int slot(int from, char c) {
    int hash = (from * 0x10001 + c) * 0x9E3779B1;
    int slot = (hash ^ hash >>> 15) & (edges.length - 1);
    while (edges[slot] != ROOT && (parent[edges[slot]] != from || letter[edges[slot]] != c)) {
      slot = (slot + 1) & (edges.length - 1);
    }
    return slot;
  }
}
