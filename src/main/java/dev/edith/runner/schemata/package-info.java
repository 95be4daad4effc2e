/**
 * Mutant schemata for Go, Rust, C and C++: all mutants go into one build, each as an arm of a
 * switch around the smallest piece of code that can stand alone. In the order of reading: {@link
 * SchemataRunner} is the runner; {@link SourceSites} finds each mutant's site, and {@link
 * SwitchedText} writes the switches as {@link SwitchSyntax} spells them; {@link SwitchedBuild}
 * finds the arms that compile; {@link TestLauncher} learns how the tests are called, and {@link
 * ProgramCoverage} which sites they reach; {@link RealBuild} answers what the switched build
 * cannot.
 */
@NullMarked
package dev.edith.runner.schemata;

import org.jspecify.annotations.NullMarked;
