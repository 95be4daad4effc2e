package dev.edith.runner.junit.fork;

import dev.edith.runner.junit.boot.Callbacks;
import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.lang.module.ModuleReference;
import java.lang.module.ResolvedModule;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The modules of the module path cannot be loaded twice in the boot layer. So a run gets a layer of
 * its own, in which they read, export and open just what the JVM's options have made them do there.
 */
record ModuleMirror(Map<String, ModuleReference> modules) implements ModuleFinder {
  static ModuleMirror ofBootLayer() {
    Map<String, ModuleReference> modules = new HashMap<>();
    for (ResolvedModule each : ModuleLayer.boot().configuration().modules()) {
      if (!each.reference().descriptor().packages().stream().allMatch(FreshLoader::isShared)) {
        modules.put(each.name(), each.reference());
      }
    }
    return new ModuleMirror(modules);
  }

  @Override
  public Optional<ModuleReference> find(String name) {
    return Optional.ofNullable(modules.get(name));
  }

  @Override
  public Set<ModuleReference> findAll() {
    return Set.copyOf(modules.values());
  }

  void defineIn(ClassLoader loader) {
    if (modules.isEmpty()) {
      return;
    }
    ModuleLayer boot = ModuleLayer.boot();
    Configuration graph = boot.configuration().resolve(this, ModuleFinder.of(), modules.keySet());
    ModuleLayer.Controller layer = ModuleLayer.defineModules(graph, List.of(boot), name -> loader);
    Module classPath = ClassLoader.getSystemClassLoader().getUnnamedModule();
    // Each module that may be used, with its original.
    List<Map.Entry<Module, Module>> all = new ArrayList<>();
    all.add(Map.entry(classPath, classPath));
    all.add(Map.entry(loader.getUnnamedModule(), classPath));
    for (Module each : boot.modules()) {
      all.add(Map.entry(layer.layer().findModule(each.getName()).orElseThrow(), each));
    }
    for (Module copy : layer.layer().modules()) {
      Module original = boot.findModule(copy.getName()).orElseThrow();
      layer.addReads(copy, Callbacks.class.getModule());
      for (Map.Entry<Module, Module> other : all) {
        if (original.canRead(other.getValue())) {
          layer.addReads(copy, other.getKey());
        }
        for (String name : original.getPackages()) {
          if (original.isOpen(name, other.getValue())) {
            layer.addOpens(copy, name, other.getKey());
          } else if (original.isExported(name, other.getValue())) {
            layer.addExports(copy, name, other.getKey());
          }
        }
      }
    }
  }
}
