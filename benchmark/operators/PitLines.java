import java.util.List;
import org.pitest.classinfo.ClassByteArraySource;
import org.pitest.classinfo.ClassName;
import org.pitest.classpath.ClassloaderByteArraySource;
import org.pitest.classpath.CodeSource;
import org.pitest.mutationtest.EngineArguments;
import org.pitest.mutationtest.MutationConfig;
import org.pitest.mutationtest.build.MutationInterceptor;
import org.pitest.mutationtest.build.MutationSource;
import org.pitest.mutationtest.build.TestPrioritiser;
import org.pitest.mutationtest.config.PluginServices;
import org.pitest.mutationtest.config.ReportOptions;
import org.pitest.mutationtest.config.SettingsFactory;
import org.pitest.mutationtest.engine.MutationDetails;
import org.pitest.mutationtest.engine.MutationEngine;

/**
 * Prints FILE:LINE for each mutant of PIT, with its default operators and filters, and runs none.
 * Takes a folder of classes, which is on the class path too, and a glob of their names.
 */
final class PitLines {
  private PitLines() {}

  public static void main(String[] args) {
    ReportOptions options = new ReportOptions();
    options.setClassPathElements(List.of(args[0]));
    options.setCodePaths(List.of(args[0]));
    options.setTargetClasses(List.of(args[1]));
    SettingsFactory settings = new SettingsFactory(options, PluginServices.makeForContextLoader());
    ClassByteArraySource bytes = ClassloaderByteArraySource.fromContext();
    CodeSource code = settings.createCodeSource(options.getMutationClassPaths());
    TestPrioritiser noTests = mutant -> List.of();
    MutationInterceptor filters =
        settings.getInterceptor().createInterceptor(options, null, bytes, noTests, code);
    filters.initialise(code);
    MutationEngine engine = settings.createEngine().createEngine(EngineArguments.arguments());
    MutationSource source =
        new MutationSource(new MutationConfig(engine, null), noTests, bytes, filters);
    for (ClassName name : code.getCodeUnderTestNames()) {
      for (MutationDetails mutant : source.createMutations(name)) {
        System.out.println(mutant.getFilename() + ":" + mutant.getLineNumber());
      }
    }
  }
}
