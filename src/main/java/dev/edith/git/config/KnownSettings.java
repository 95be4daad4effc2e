package dev.edith.git.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The settings of git 2.39 and 2.56 in the sections that bear on a commit. edith heeds each of
 * them, or it makes no difference to a commit; docs/git.md says which. Anything else may be from a
 * later git.
 */
public final class KnownSettings {
  private static final Map<String, String> NAMES =
      Map.of(
          "attr", "tree",
          "author", "email name",
          "commit", "cleanup gpgsign status template verbose",
          "committer", "email name",
          "core",
              "abbrev alternaterefscommand alternaterefsprefixes askpass attributesfile autocrlf"
                  + " bare bigfilethreshold checkroundtripencoding checkstat commentchar commentstring"
                  + " commitgraph compression configlocktimeout createobject deltabasecachelimit editor"
                  + " eol excludesfile filemode filesreflocktimeout fsmonitor fsmonitorhookversion fsync"
                  + " fsyncmethod fsyncobjectfiles gitproxy hidedotfiles hookspath ignorecase"
                  + " ignorestat lockfilepid logallrefupdates loosecompression maxtreedepth"
                  + " multipackindex notesref packedgitlimit packedgitwindowsize packedrefstimeout"
                  + " pager precomposeunicode prefersymlinkrefs preloadindex protecthfs protectntfs"
                  + " quotepath repositoryformatversion safecrlf sharedrepository sparsecheckout"
                  + " sparsecheckoutcone splitindex sshcommand symlinks trustctime unsetenvvars"
                  + " untrackedcache usereplacerefs warnambiguousrefs whitespace worktree"
                  + " restrictinheritedhandles",
          "gpg",
              "format mintrustlevel program openpgp.program ssh.allowedsignersfile"
                  + " ssh.defaultkeycommand ssh.program ssh.revocationfile x509.program",
          "i18n", "commitencoding logoutputencoding",
          "tag", "forcesignannotated gpgsign sort",
          "user", "email name signingkey useconfigonly");

  private KnownSettings() {}

  /** The keys in those sections that are neither known nor waived by edith.ignoreSetting. */
  public static List<String> unknownIn(GitConfig config) {
    List<String> unknown = new ArrayList<>();
    for (String key : config.keys("")) {
      int dot = key.indexOf('.');
      String names = dot < 0 ? null : NAMES.get(key.substring(0, dot));
      if (names != null && !(" " + names + " ").contains(" " + key.substring(dot + 1) + " ")) {
        unknown.add(key);
      }
    }
    for (String waived : config.all("edith.ignoreSetting")) {
      unknown.remove(ConfigSyntax.canonical(waived));
    }
    return unknown;
  }
}
