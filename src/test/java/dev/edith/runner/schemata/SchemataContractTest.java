package dev.edith.runner.schemata;

import dev.edith.runner.RunnerContract;
import dev.edith.testing.Folder;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;

@Tag("slow")
class SchemataContractTest {
  private static final List<String> C_TESTS =
      List.of("asserted", "unchecked", "endless", "slow", "hidden", "constant", "flaky", "output");

  abstract static class Contract extends RunnerContract {
    @Override
    protected String runner() {
      return "schemata";
    }

    @Override
    protected Set<Trap> leftToCommand() {
      return Set.of(Trap.CONSTANT);
    }
  }

  @Nested
  class InGo extends Contract {
    @Override
    protected String settings() {
      return "build: go build ./...\ncommand: go test ./... -vet=off -count=1";
    }

    @Override
    protected String writeProject(Folder project) {
      Toolchains.need(project, "go");
      project.write("go.mod", "module traps\n\ngo 1.16\n");
      project.write(
          "traps.go",
          """
          package traps

          import (
            "os"
            "time"
          )

          const Constant = 9008

          var Ready bool

          func Asserted() int  { return 9001 }
          func Unchecked() int { return 9002 }
          func Unreached() int { return 9003 }
          func Flaky() int     { return 9009 }

          func Endless() {
            for i := 0; i < 100000; i += 9004 {
            }
          }

          func Slow() {
            for start := time.Now(); 9005 == 0 && time.Since(start) < time.Second; {
            }
          }

          func Prepare() {
            if 9006 != 0 {
              Ready = true
            }
          }

          func Report() {
            if 9007 != 0 {
              os.MkdirAll("out", 0777)
              os.WriteFile("out/report", nil, 0666)
            }
          }
          """);
      project.write("other.go", "package traps\n\nfunc Other() int { return Constant }\n");
      project.write(
          "a_test.go",
          """
          package traps

          import (
            "testing"
            "time"
          )

          func TestEarlier(t *testing.T) { Ready = true; time.Sleep(50 * time.Millisecond) }
          """);
      project.write(
          "b_test.go",
          """
          package traps

          import (
            "os"
            "testing"
          )

          func check(t *testing.T, holds bool) { if !holds { t.Fail() } }

          func TestAsserted(t *testing.T)  { check(t, Asserted() > 0) }
          func TestUnchecked(t *testing.T) { Unchecked() }
          func TestEndless(t *testing.T)   { Endless() }
          func TestSlow(t *testing.T)      { Slow() }
          func TestHidden(t *testing.T)    { Prepare(); check(t, Ready) }
          func TestConstant(t *testing.T)  { check(t, Other() > 0) }

          func TestOutput(t *testing.T) {
            Report()
            _, err := os.Stat("out/report")
            check(t, err == nil)
          }

          func TestFlaky(t *testing.T) {
            check(t, Flaky() != 0 || os.Mkdir(os.Getenv("OUT")+"/once", 0777) != nil)
          }
          """);
      return "traps.go";
    }
  }

  @Nested
  class InRust extends Contract {
    @Override
    protected String settings() {
      return "build: cargo test --lib --no-run\ncommand: cargo test --lib -- --test-threads=1";
    }

    @Override
    protected String writeProject(Folder project) {
      Toolchains.need(project, "cargo");
      project.write("Cargo.toml", "[package]\nname = 'traps'\nversion = '0.1.0'\n");
      project.write(
          "src/traps.rs",
          """
          use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

          pub const CONSTANT: u32 = 9008;
          pub static READY: AtomicBool = AtomicBool::new(false);

          pub fn asserted() -> u32 { 9001 }
          pub fn unchecked() -> u32 { 9002 }
          pub fn unreached() -> u32 { 9003 }
          pub fn flaky() -> u32 { 9009 }

          pub fn endless() {
              let mut i = 0;
              while i < 100000 { i += 9004; }
          }

          pub fn slow() {
              let start = ::std::time::Instant::now();
              while 9005 == 0 && start.elapsed().as_secs() < 1 {}
          }

          pub fn prepare() {
              if 9006 != 0 { READY.store(true, SeqCst); }
          }

          pub fn report() {
              if 9007 != 0 { ::std::fs::create_dir_all("out/report").unwrap(); }
          }
          """);
      project.write(
          "src/lib.rs",
          """
          pub mod traps;

          #[cfg(test)]
          mod tests {
              use std::sync::atomic::Ordering::SeqCst;
              use std::{env, fs, thread, time};
              use traps::{self, READY};

              #[test] fn asserted() { assert!(traps::asserted() > 0) }
              #[test] fn unchecked() { traps::unchecked(); }
              #[test] fn endless() { traps::endless() }
              #[test] fn slow() { traps::slow() }
              #[test] fn constant() { assert!(traps::CONSTANT > 0) }
              #[test] fn hidden() { traps::prepare(); assert!(READY.load(SeqCst)) }
              #[test] fn output() { traps::report(); fs::metadata("out/report").unwrap(); }

              #[test]
              fn earlier() {
                  READY.store(true, SeqCst);
                  thread::sleep(time::Duration::from_millis(50));
              }

              #[test]
              fn flaky() {
                  let once = env::var("OUT").unwrap() + "/once";
                  assert!(traps::flaky() != 0 || fs::create_dir(once).is_err());
              }
          }
          """);
      return "src/traps.rs";
    }
  }

  @Nested
  class InC extends Contract {
    @Override
    protected String settings() {
      return "build: make tests\ncommand: make test";
    }

    @Override
    protected String writeProject(Folder project) {
      Toolchains.need(project, "make");
      project.write(
          "Makefile",
          "tests: tests.c traps.c\n\t$(CC) -o tests tests.c traps.c\ntest: tests\n"
              + forEachTest("\t./tests %s\n"));
      return writeSources(project, "c");
    }
  }

  @Nested
  class InCpp extends Contract {
    @Override
    protected String settings() {
      return "build: cmake -S . -B build && cmake --build build\ncommand: ctest --test-dir build";
    }

    @Override
    protected String writeProject(Folder project) {
      Toolchains.need(project, "cmake");
      project.write(
          "CMakeLists.txt",
          """
          cmake_minimum_required(VERSION 3.20)
          project(traps CXX)
          enable_testing()
          add_executable(tests tests.cpp traps.cpp)
          """
              + forEachTest("add_test(NAME %1$s COMMAND tests %1$s)\n"));
      return writeSources(project, "cpp");
    }
  }

  private static String forEachTest(String line) {
    return C_TESTS.stream().map(line::formatted).collect(Collectors.joining());
  }

  private static String writeSources(Folder project, String extension) {
    project.write(
        "traps." + extension,
        """
        #include <sys/stat.h>
        #include <time.h>

        int constant = 9008, ready;

        int asserted(void) { return 9001; }
        int unchecked(void) { return 9002; }
        int unreached(void) { return 9003; }
        int flaky(void) { return 9009; }

        void endless(void) {
          for (volatile int i = 0; i < 100000; i = i + 9004) {}
        }

        void slow(void) {
          while (9005 == 0 && clock() < CLOCKS_PER_SEC) {}
        }

        void prepare(void) {
          if (9006 != 0) ready = 1;
        }

        void report(void) {
          if (9007 != 0) {
            mkdir("out", 0777);
            mkdir("out/report", 0777);
          }
        }
        """);
    project.write(
        "tests." + extension,
        """
        #include <stdlib.h>
        #include <string.h>
        #include <sys/stat.h>
        #include <unistd.h>

        extern int constant, ready;
        int asserted(void), unchecked(void), flaky(void);
        void endless(void), slow(void), prepare(void), report(void);

        #define TEST(name) if (strcmp(argv[argc - 1], #name) == 0)

        int main(int argc, char **argv) {
          TEST(asserted) return asserted() == 0;
          TEST(unchecked) unchecked();
          TEST(endless) endless();
          TEST(slow) slow();
          TEST(hidden) return ready = 1, prepare(), !ready;
          TEST(constant) return constant == 0;
          TEST(output) return report(), access("out/report", F_OK);
          TEST(flaky) return flaky() == 0 && chdir(getenv("OUT")) == 0 && mkdir("once", 0777) == 0;
          return 0;
        }
        """);
    return "traps." + extension;
  }
}
