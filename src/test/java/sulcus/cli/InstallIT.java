package sulcus.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import sulcus.core.Text;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Staging;
import sulcus.testing.Bids;
import sulcus.testing.Needs;
import sulcus.testing.Outcome;
import sulcus.testing.RealImageJ;

/** Installing into a folder that holds only ij.jar. */
class InstallIT {
  @TempDir Path folder;
  private Path home;

  @BeforeEach
  void makeABareImageJ() throws IOException {
    home = Files.createDirectory(folder.resolve("Image J"));
    Files.copy(Path.of("target/lib/ij.jar"), home.resolve("ij.jar"));
  }

  private Outcome install(Object... more) {
    return Outcome.ofProcess("./sulcus", "install", "--into", home, List.of(more));
  }

  private void unzip(Path into) throws IOException {
    try (FileSystem zip = FileSystems.newFileSystem(Path.of("target/Sulcus.zip"));
        Stream<Path> entries = Files.walk(zip.getPath("/"))) {
      for (Path entry : entries.filter(Files::isRegularFile).toList()) {
        Path file = into.resolve(entry.toString().substring(1));
        Files.createDirectories(file.getParent());
        Files.copy(entry, file);
      }
    }
  }

  /** Runs the installed macro for a folder, from an EDF file to a report. */
  private Path assertTheMacroRuns() throws IOException {
    Path study = Files.createDirectory(folder.resolve("study"));
    Files.copy(Needs.data("hand-movement-eeg/S002R03.edf"), study.resolve("run [1].edf"));
    String printed =
        RealImageJ.batchIn(home, home.resolve("macros/Sulcus/Folder_Of_Recordings.ijm"), study);
    Path map = study.resolve("sulcus/run [1]-map");
    assertThat(printed)
        .doesNotContain("OpenBLAS")
        .contains("peak of " + Text.number(EstimateFiles.read(map).peak().value(), 15));
    assertThat(study.resolve("sulcus/run [1].html")).content().contains("sLORETA");
    return map;
  }

  @Test
  void fromACloneThatIsThenDeletedItImagesARecording() throws IOException {
    Needs.program("git");
    // A repository of the files as they are now, which need not be committed or even a checkout.
    Path origin = folder.resolve("origin.git");
    List<Object> git =
        List.of(
            "git",
            "--git-dir",
            origin,
            "--work-tree",
            Path.of("").toAbsolutePath(),
            "-c",
            "user.name=Sulcus",
            "-c",
            "user.email=sulcus@example.org",
            "-c",
            "commit.gpgsign=false");
    Outcome.ofProcess("git", "init", "-q", "--bare", origin).succeeded();
    Outcome.ofProcess(
            git, "add", "pom.xml", "plugins.config", "LICENSE", "sulcus", "macros", "src/main")
        .succeeded();
    Outcome.ofProcess(git, "commit", "-q", "-m", "All that an installation needs").succeeded();
    Path clone = folder.resolve("clone");
    Outcome.ofProcess("git", "clone", "-q", origin.toUri(), clone).succeeded();
    Outcome.ofProcess(clone.resolve("sulcus"), "install", "--into", home).succeeded();
    Staging.delete(clone);
    assertTheMacroRuns();
    Path opening =
        Files.writeString(
            folder.resolve("open.ijm"),
            "setBatchMode(true); open(getArgument()); print(getTitle());");
    assertThat(RealImageJ.batchIn(home, opening, Needs.data("hand-movement-eeg/S002R03.edf")))
        .contains("Traces of S002R03.edf");
    assertThat(RealImageJ.batchIn(home, opening, Needs.data("fmri/image_10426.nii.gz")))
        .contains("image_10426.nii.gz")
        .doesNotContain("Unsupported");
  }

  @Test
  void fromTheZipItImagesARecordingAndTheReportsMacroRepeatsIt() throws IOException {
    unzip(home);
    Path map = assertTheMacroRuns();
    String macro = RealImageJ.macroOf(Files.readString(map.resolveSibling("run [1].html")));
    RealImageJ.batchIn(
        home, Files.writeString(folder.resolve("again.ijm"), macro), folder.resolve("again"));
    assertThat(folder.resolve("again/3-linear-inverse/values.npy"))
        .hasSameBinaryContentAs(map.resolve("values.npy"));
  }

  @Test
  void anUpgradeAndARemovalSpareWhatIsNotSulcuss() throws IOException {
    unzip(home);
    List<String> zipped = Staging.contents(home);
    Path edited = Files.writeString(home.resolve("macros/Sulcus/Sulcus_Demo.ijm"), "// mine");
    assertThat(install().succeeded().err()).contains("Sulcus_Demo.ijm", "kept");
    assertThat(Staging.contents(home))
        .filteredOn(name -> !zipped.contains(name))
        .containsExactly("lib/sulcus/installed.txt", "plugins/HandleExtraFileTypes.class");
    install("--remove").succeeded();
    assertThat(edited).hasContent("// mine");
    assertThat(Staging.contents(home))
        .filteredOn(name -> !name.startsWith("jars/"))
        .containsExactly("ij.jar", "macros/Sulcus/Sulcus_Demo.ijm");
    Files.writeString(home.resolve("plugins/Sulcus_.jar"), "another plugin");
    install().refused(1, "Sulcus_.jar", "never replaced");
    Outcome.ofProcess("./sulcus", "install", "--into", folder).refused(1, "ij.jar");
  }

  @Test
  void theZipInstallsTheNativeCodeOfTheHostsOwnJava() throws IOException {
    Path unpacked = folder.resolve("unpacked");
    unzip(unpacked);
    for (String[] java :
        new String[][] {
          {"Windows", "x86_64", "windows-x86_64"},
          {"Darwin", "x86_64", "macosx-x86_64"},
          {"Darwin", "aarch64", "macosx-arm64"},
          {"Linux", "amd64", "linux-x86_64"},
          {"Linux", "aarch64", "linux-arm64"}
        }) {
      Files.writeString(
          Bids.place(home, "java/any/zulu21/release"),
          "JAVA_VERSION=\"21.0.7\"\nOS_NAME=\"" + java[0] + "\"\nOS_ARCH=\"" + java[1] + "\"\n");
      assertThat(
              Outcome.ofProcess(
                      Path.of(System.getProperty("java.home"), "bin", "java"),
                      "-jar",
                      unpacked.resolve("plugins/Sulcus_.jar"),
                      "--into",
                      home)
                  .succeeded()
                  .err())
          .isEmpty();
      assertThat(Staging.contents(home.resolve("jars")))
          .hasSize(4)
          .filteredOn(name -> name.endsWith(java[2] + ".jar"))
          .hasSize(2);
    }
    assertThat(Staging.contents(home))
        .contains("plugins/Sulcus_.jar", "lib/sulcus/imglib2.jar", "macros/Sulcus/Sulcus_Demo.ijm");
  }

  @Test
  void aFijiWithAnotherJavaCppGetsNoSecondOne() throws IOException {
    Files.move(
        home.resolve("ij.jar"),
        Files.createDirectory(home.resolve("jars")).resolve("ij-1.54p.jar"));
    Files.createFile(home.resolve("jars/imagej-legacy-2.0.0.jar"));
    Files.createFile(home.resolve("jars/javacpp-1.5.7.jar"));
    assertThat(install().succeeded().err()).contains("javacpp-1.5.7.jar");
    assertThat(home.resolve("jars").toFile().list()).hasSize(3);
    assertThat(home.resolve("plugins").toFile().list()).containsExactly("Sulcus_.jar");
    install("--remove").succeeded();
    assertThat(Staging.contents(home)).hasSize(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "imagej/Bridge",
        "imagej/FileOpener",
        "command/internal/scijava/OptionConverter",
        "command/internal/scijava/DefaultsPreprocessor"
      })
  void whatFijiLoadsUnaskedLoadsOnJava8(String name) throws IOException {
    try (ZipFile jar = new ZipFile("target/Sulcus_.jar")) {
      assertThat(jar.getInputStream(jar.getEntry("sulcus/" + name + ".class")).readNBytes(8)[7])
          .as("class file version")
          .isEqualTo((byte) 52);
    }
  }

  @Test
  void aHostWhoseOwnJavaIsTooOldIsRefused() throws IOException {
    Files.writeString(
        Bids.place(home, "java/linux-amd64/zulu8/release"), "JAVA_VERSION=\"1.8.0_322\"\n");
    install().refused(1, "Java 8", "Fiji Latest");
    assertThat(home.resolve("plugins")).doesNotExist();
    Files.writeString(
        Bids.place(home, "java/linux-amd64/zulu21/release"), "JAVA_VERSION=\"21.0.7\"\n");
    assertThat(install().succeeded().err()).contains("Java 8", "newer Java");
  }

  /** Makes the plugins that Fiji makes unasked, in the way that it does, and then opens a file. */
  @Test
  void onJava8TheHostStillOpensFiles() throws IOException {
    Path java8 = Path.of(System.getenv().getOrDefault("JAVA8_HOME", ""), "bin");
    Needs.that(Files.isExecutable(java8.resolve("javac")), "JAVA8_HOME names no JDK 8");
    Path source =
        Files.writeString(
            folder.resolve("Host.java"),
            """
            import org.scijava.*;
            import org.scijava.io.*;
            public class Host {
              public static void main(String[] files) throws Exception {
                Context context = new Context();
                org.scijava.plugin.PluginService plugins = context.service(org.scijava.plugin.PluginService.class);
                for (org.scijava.plugin.PluginInfo<IOPlugin> info : plugins.getPluginsOfType(IOPlugin.class)) {
                  if (info.is("eager")) {
                    System.out.println(info.getClassName() + " " + plugins.createInstance(info).supportsOpen(files[0]));
                  }
                }
                System.out.println(context.service(IOService.class).open(files[1]));
                System.exit(0);
              }
            }
            """);
    String classes = folder + ":target/Sulcus_.jar:target/lib/*";
    Outcome.ofProcess(
            java8.resolve("javac"), "-proc:none", "-cp", "target/lib/scijava-common.jar", source)
        .succeeded();
    Path script = Files.writeString(folder.resolve("a.txt"), "text");
    Outcome outcome =
        Outcome.ofProcess(
                java8.resolve("java"),
                "-Djava.awt.headless=true",
                "-cp",
                classes,
                "Host",
                "a.edf",
                script)
            .succeeded();
    assertThat(outcome.out()).contains("FileOpener false");
    assertThat(outcome.out() + outcome.err()).doesNotContain("UnsupportedClassVersionError");
    assertThat(
            Outcome.ofProcess(
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-Djava.awt.headless=true",
                    "-cp",
                    classes,
                    "Host",
                    "a.edf",
                    script)
                .succeeded()
                .out())
        .contains("FileOpener true");
  }
}
