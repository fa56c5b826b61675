package sulcus.command.internal.batch;

import java.io.File;
import java.io.IOException;
import java.net.URLClassLoader;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import sulcus.command.Job;
import sulcus.core.CancelledException;
import sulcus.core.InputException;
import sulcus.core.Text;
import sulcus.io.bids.BidsFile;
import sulcus.io.bids.Derivatives;
import sulcus.io.bids.Visit;

/**
 * Submits a study to Slurm: an array with a task for each participant, and the group level after
 * all of them.
 */
record SlurmJobs(Job job, Derivatives output, List<String> extra, int threads, boolean dry) {
  private static final int USUAL_THREADS = 4;
  private static final double GB = 1 << 30;

  /** Java's own memory and OpenBLAS's, beside the heap. */
  private static final double OVERHEAD_GB = 0.5;

  /** What a job needs, with a wide margin. */
  record Request(double heapGb, double minutes) {
    /** Recordings are read in blocks, so they cost time but no memory. */
    static Request of(List<Visit> visits, double times) {
      double heap =
          1.5
              + visits.stream()
                  .mapToDouble(
                      visit ->
                          Math.max(
                              visit.t1().map(scan -> 1 + 16 * gigabytes(scan)).orElse(0.0),
                              4 * gigabytes(visit.bold())))
                  .max()
                  .orElse(0);
      return new Request(
          heap + 3 * estimateGb(times),
          10
              + visits.stream()
                  .mapToDouble(
                      visit ->
                          10
                              + 15 * gigabytes(visit.runs())
                              + (visit.t1().isPresent() ? 15 : 0)
                              + 30 * gigabytes(visit.bold()))
                  .sum());
    }

    static Request ofGroup(int people, double times) {
      return new Request(
          1 + 1.5 * (people + 10) * estimateGb(times), 15 + people * (0.2 + times / 500));
    }

    private static double estimateGb(double times) {
      return 6000 * Double.BYTES * times / GB;
    }

    private static double gigabytes(List<BidsFile> files) {
      return files.stream().mapToDouble(Request::gigabytes).sum();
    }

    /** About its size once unpacked, with the samples that lie beside a header. */
    private static double gigabytes(BidsFile file) {
      String stem = file.path().toString().replaceFirst("\\.[^./]+$", "");
      return (file.path().toFile().length() * (file.extension().endsWith(".gz") ? 4.0 : 1)
              + new File(stem + ".eeg").length()
              + new File(stem + ".fdt").length())
          / GB;
    }

    Request orMore(Request other) {
      return new Request(Math.max(heapGb, other.heapGb), Math.max(minutes, other.minutes));
    }
  }

  /** Gives the array's id. {@code words} run {@code batch} on the whole study. */
  String participants(List<String> words, List<String> names, Request request) {
    return submit(
        "participants",
        "set -- "
            + Shell.line(names)
            + "\nshift \"$SLURM_ARRAY_TASK_ID\"\n"
            + java(request, words)
            + " --level participant --participant-label \"$1\"\n",
        request,
        List.of("--array=0-" + (names.size() - 1), "--output=participant-%A-%a.log"));
  }

  /** It runs whether or not everyone succeeded, on those who did. */
  void group(List<String> words, List<String> names, Request request, Optional<String> after) {
    List<String> all = new ArrayList<>(words);
    all.addAll(List.of("--level", "group"));
    names.forEach(name -> all.addAll(List.of("--participant-label", name)));
    submit(
        "group",
        java(request, all) + "\n",
        request,
        Stream.concat(
                Stream.of("--output=group-%j.log"),
                after.stream().map(id -> "--dependency=afterany:" + id))
            .toList());
  }

  private static String java(Request request, List<String> words) {
    List<String> line =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx" + (long) Math.ceil(1024 * request.heapGb) + "m",
                "-cp",
                classPath(),
                "sulcus.cli.Main",
                "batch"));
    line.addAll(words);
    return "exec " + Shell.line(line) + " --threads \"${SLURM_CPUS_PER_TASK:-0}\"";
  }

  /** The jars of this Sulcus, which in ImageJ are those of its class loaders. */
  private static String classPath() {
    List<String> entries = new ArrayList<>();
    for (ClassLoader loader = SlurmJobs.class.getClassLoader();
        loader != null;
        loader = loader.getParent()) {
      if (loader instanceof URLClassLoader jars) {
        Arrays.stream(jars.getURLs())
            .filter(url -> url.getProtocol().equals("file"))
            .forEach(
                url ->
                    entries.add(
                        URLDecoder.decode(
                            url.getPath().replace("+", "%2B"), StandardCharsets.UTF_8)));
      }
    }
    entries.addAll(Text.split(System.getProperty("java.class.path"), File.pathSeparator));
    return entries.stream()
        .map(entry -> new File(entry).getAbsolutePath())
        .distinct()
        .collect(Collectors.joining(File.pathSeparator));
  }

  private String submit(String name, String body, Request request, List<String> own) {
    Path folder = output.root().resolve("slurm");
    Path script = folder.resolve(name + ".sh");
    List<String> command =
        new ArrayList<>(
            List.of(
                "sbatch",
                "--parsable",
                "--job-name=sulcus-" + name,
                "--cpus-per-task="
                    + (threads > 0
                        ? threads
                        : Math.min(USUAL_THREADS, Runtime.getRuntime().availableProcessors())),
                "--mem=" + (long) Math.ceil(1024 * (request.heapGb + OVERHEAD_GB)) + "M",
                "--time=" + (long) Math.ceil(request.minutes)));
    command.addAll(own);
    extra.stream()
        .map(option -> option.startsWith("-") ? option : "--" + option)
        // The group level is one job, and waits for the participants, who have waited for the rest.
        .filter(
            option ->
                !name.equals("group")
                    || !(option.matches("(?s)(--array|-a).*")
                        || (option.matches("(?s)(--dependency|-d).*")
                            && own.stream().anyMatch(word -> word.startsWith("--dependency")))))
        .forEach(command::add);
    command.add(script.toString());
    if (dry) {
      job.host().print(Shell.line(command));
      return "ARRAY";
    }
    Derivatives.update(
        script,
        "#!/bin/sh\n"
            + "set -eu\n"
            + "# Java can open any name only in a UTF-8 locale.\n"
            + "export LC_ALL=C.UTF-8\n"
            + "cd "
            + Shell.word(Path.of("").toAbsolutePath().toString())
            + "\n"
            + body);
    String id = sbatch(command, folder);
    job.note(
        "Slurm has the "
            + (name.equals("group") ? "group level" : name)
            + " as job "
            + id
            + ", with logs in "
            + folder
            + ".");
    return id;
  }

  private static String sbatch(List<String> command, Path folder) {
    try {
      Process process =
          new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
      process.getOutputStream().close();
      String said = Text.decode(process.getInputStream().readAllBytes()).strip();
      Matcher id = Pattern.compile("(?m)^(\\d+)(;.*)?$").matcher(said);
      if (process.waitFor() != 0 || !id.find()) {
        throw new InputException(
            "Slurm refused the job: "
                + said.replace('\n', ' ')
                + ". Give what your cluster needs with --sbatch, as in --sbatch partition=short.");
      }
      return id.group(1);
    } catch (IOException e) {
      throw new InputException(
          "--slurm needs sbatch, which was not found. Run it on the cluster's login node, or leave"
              + " --slurm out.",
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancelledException();
    }
  }
}
