package sulcus.command.internal.rhythm;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import sulcus.analysis.Connectivity;
import sulcus.analysis.Forward;
import sulcus.command.Job;
import sulcus.command.internal.report.ResultHead;
import sulcus.core.InputException;
import sulcus.core.Parallel;
import sulcus.core.Text;
import sulcus.forward.LeadField;
import sulcus.io.Reading;
import sulcus.io.npy.Npy;
import sulcus.io.result.Lineage;
import sulcus.io.result.Results;
import sulcus.io.result.SpectralFiles;
import sulcus.io.table.TableWriter;
import sulcus.render.Drape;
import sulcus.render.EstimateFigure;
import sulcus.render.LinkFigure;
import sulcus.render.Look;
import sulcus.spectral.Links;

/** Writes links with their table and pictures. */
public record LinkReport(Job job, Path folder, Drape drape, double alpha) {
  /** The lead field that an estimate was made on, if it had one that is still there. */
  public static Optional<Forward> leadFieldOf(Path estimate, Job job) {
    try {
      return ResultHead.leadField(Lineage.current(estimate, job))
          .map(
              path ->
                  Forward.of(
                      path, Results.read(path, new Reading(LeadField.class, Map.of(), job))));
    } catch (InputException gone) {
      job.note(
          "The estimate's lead field is not at hand, so cross-talk is judged among the sensors.");
      return Optional.empty();
    }
  }

  public void write(Connectivity.Fit fit) {
    Links links = fit.links();
    job.resolved(
        "band",
        Text.number(links.band().lowHz(), 15) + "," + Text.number(links.band().highHz(), 15));
    job.result("surrogates", fit.surrogates());
    if (fit.order() > 0) {
      job.results(
          Map.of(
              "order",
              fit.order(),
              "unexplained",
              fit.unexplained(),
              "whiteness_p",
              fit.whiteness()));
    }
    fit.crossTalk().ifPresent(cosines -> Npy.write(folder.resolve("cross-talk.npy"), cosines));
    write(links);
  }

  public void write(Links links) {
    job.results(SpectralFiles.write(folder, links));
    job.result(SpectraReport.TIMED, false);
    List<Links.Link> all = links.strongest();
    int count = links.significant(alpha).size();
    Links.Link first = count > 0 ? links.significant(alpha).get(0) : all.get(0);
    TableWriter.write(
        folder.resolve("links.tsv"),
        List.of("from", "to", "value", "p"),
        all,
        link ->
            List.of(links.nameOf(link.from()), links.nameOf(link.to()), link.value(), link.p()));
    job.results(
        Map.of(
            "links",
            all.size(),
            "significant_links",
            count,
            "strongest",
            List.of(links.nameOf(all.get(0).from()), links.nameOf(all.get(0).to()))));
    job.note(
        (Double.isNaN(first.p())
                ? "Of " + Text.count(all.size(), "link") + ", the"
                : count
                    + " of "
                    + Text.count(all.size(), "link")
                    + (count == 1 ? " is" : " are")
                    + " significant. The")
            + " strongest"
            + (count > 1 ? " of those" : count == 1 ? " and only" : "")
            + (links.method().isDirected() ? " runs from " : " joins ")
            + links.nameOf(first.from())
            + (links.method().isDirected() ? " to " : " and ")
            + links.signals().describe(first.to())
            + ", with "
            + Text.number(first.value(), 3)
            + (Double.isNaN(first.p())
                ? "."
                : " and a corrected p of " + Text.number(first.p(), 2) + "."));
    if (links.seed().isEmpty()) {
      LinkFigure figure = new LinkFigure(links, alpha);
      Parallel.all(
          () -> figure.matrix().save(folder.resolve("matrix.png")),
          () -> figure.circle().save(folder.resolve("circle.png")),
          () -> figure.onHead().ifPresent(page -> page.save(folder.resolve("arrows.png"))));
      return;
    }
    SpectraReport.timeless(job, "significant", links.map(alpha));
    EstimateFigure.draw(
            links.map(count > 0 ? alpha : 1),
            Optional.empty(),
            0,
            count > 0 ? "corrected p ≤ " + Text.number(alpha) : "none significant",
            Look.USUAL,
            drape)
        .save(folder.resolve("seed.png"));
  }
}
