package sulcus.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import net.imglib2.RandomAccessibleInterval;
import net.imglib2.img.array.ArrayImg;
import net.imglib2.img.array.ArrayImgs;
import net.imglib2.type.numeric.RealType;
import net.imglib2.type.numeric.real.FloatType;
import net.imglib2.view.Views;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.scijava.Context;
import org.scijava.command.Command;
import org.scijava.command.CommandInfo;
import org.scijava.command.CommandModule;
import org.scijava.command.CommandService;
import org.scijava.module.Module;
import org.scijava.module.ModuleItem;
import org.scijava.module.process.AbstractPreprocessorPlugin;
import org.scijava.module.process.ModulePreprocessor;
import org.scijava.module.process.PreprocessorPlugin;
import org.scijava.plugin.Plugin;
import org.scijava.plugin.PluginService;
import org.scijava.widget.InputHarvester;
import sulcus.command.internal.scijava.ResultImage;
import sulcus.core.Monitor;
import sulcus.fmri.Prior;
import sulcus.forward.Orientation;
import sulcus.geometry.Vec3;
import sulcus.geometry.Volume;
import sulcus.imagej.internal.dialog.ImageJHost;
import sulcus.imagej.internal.image.VolumeImage;
import sulcus.inverse.Quantity;
import sulcus.inverse.SourceEstimate;
import sulcus.io.result.EstimateFiles;
import sulcus.io.result.Lineage;
import sulcus.io.result.Manifest;
import sulcus.io.result.PriorFiles;
import sulcus.signal.TimeSpan;
import sulcus.testing.Fixtures;
import sulcus.testing.Released;

/** The commands as modules of real SciJava. */
class SciJavaTest {
  private static Context context;
  @TempDir Path folder;

  @BeforeAll
  static void start() {
    context = new Context(CommandService.class);
  }

  @AfterAll
  static void stop() {
    context.dispose();
  }

  private static CommandModule run(Class<? extends Command> command, Object... inputs)
      throws Exception {
    return context.service(CommandService.class).run(command, true, inputs).get();
  }

  private static List<CommandInfo> commands() {
    return context.service(CommandService.class).getCommandsOfType(SulcusCommand.class);
  }

  private static RandomAccessibleInterval<?> image(CommandModule module) {
    return (RandomAccessibleInterval<?>) module.getOutput("outputImage");
  }

  private static Path result(CommandModule module) {
    return ((File) module.getOutput("result")).toPath();
  }

  private File recording() {
    return Fixtures.save(folder.resolve("run.fif"), Fixtures.recording(Fixtures.TEN_TWENTY, 1))
        .toFile();
  }

  @Test
  void everyCommandHasOutputsAndNoneIsInTheSearchBar() {
    assertThat(commands())
        .hasSameSizeAs(Definition.all())
        .allSatisfy(
            info -> {
              assertThat(info.isValid()).isTrue();
              assertThat(info.isVisible()).isFalse();
              assertThat(info.outputs()).isNotEmpty();
              if (Definition.of(info.getName()).isInverse()
                  || info.getName().matches("segment|fmri-.*")) {
                assertThat(info.outputs())
                    .anyMatch(item -> item.getType() == RandomAccessibleInterval.class);
              }
            });
  }

  @Test
  void noPathChoiceOrRangeIsAString() {
    for (CommandInfo info : commands()) {
      assertThat(Definition.of(info.getName()).options())
          .filteredOn(
              option ->
                  option.isInput()
                      || option.isOutput()
                      || !option.choices().isEmpty()
                      || option.id().matches("time|window|band|baseline"))
          .allSatisfy(
              option ->
                  assertThat(info.getInput(option.field()).getType())
                      .isNotIn(String.class, String[].class));
    }
  }

  @Test
  void outputsAreTheNextCommandsInputsWithNoOutputNamed() throws Exception {
    CommandModule trials =
        run(
            EpochCommand.class,
            "data",
            recording(),
            "window",
            new TimeSpan(-0.2, 0.3),
            "band",
            new double[] {1, 30});
    CommandModule field =
        run(
            LeadFieldCommand.class,
            "sensors",
            trials.getOutput("result"),
            "orientation",
            Orientation.FREE);
    CommandModule map =
        run(
            LinearInverseCommand.class,
            "data",
            result(trials),
            "leadField",
            field.getOutput("result"),
            "condition",
            "a",
            "method",
            "sLORETA",
            "lambda",
            0.25,
            "time",
            List.of(0, 0.1),
            "prior",
            "");
    SourceEstimate stored = EstimateFiles.read(result(map));
    assertThat(image(map).dimensionsAsLongArray()).containsExactly(2562, 11);
    assertThat(((RealType<?>) image(map).getAt(2000, 7)).getRealDouble())
        .isEqualTo(stored.values().get(2000, 7));
    assertThat(stored.measures()).isEqualTo(new Quantity(Quantity.Kind.MAGNITUDE, "sLORETA", ""));
    assertThat(((Map<?, ?>) map.getOutput("figures")).get("lambda")).isEqualTo(0.25);
    assertThat(Manifest.read(result(trials)).optionValues())
        .containsEntry("window", "-0.2,0.3")
        .containsEntry("band", "1,30");

    CommandModule regions =
        run(RegionsCommand.class, "estimate", image(map), "atlas", "0,0,120,60");
    assertThat(Lineage.of(result(regions), Monitor.SILENT))
        .extracting(step -> step.manifest().command())
        .containsExactly("epoch", "lead-field", "linear-inverse", "regions");
    assertThat(
            image(
                    run(
                        DipoleFitCommand.class,
                        "data",
                        result(trials),
                        "condition",
                        "a",
                        "time",
                        "0,0.02"))
                .dimensionsAsLongArray())
        .containsExactly(1, 3);
    assertThat(run(DescribeCommand.class, "input", image(map)).getOutput("summary"))
        .asString()
        .contains("sLORETA");
  }

  @Test
  void anImgWithItsAffineAnImagePlusAndAPaintedOutputAreInputs() throws Exception {
    // The x axis runs to the left, so the block at low indices lies on the right.
    ArrayImg<FloatType, ?> img = ArrayImgs.floats(40, 50, 40);
    Views.interval(img, new long[] {8, 19, 30}, new long[] {13, 24, 35})
        .forEach(voxel -> voxel.set(1));
    Volume mask = Volume.of(img, -4, 0, 0, 80, 0, 4, 0, -110, 0, 0, 4, -74);
    CommandModule prior = run(FmriPriorCommand.class, "head", "template", "map", mask);
    Prior weights = PriorFiles.read(result(prior));
    assertThat(weights.sources().positions().get(weights.peak()).distance(new Vec3(38, -24, 56)))
        .isLessThan(8);
    assertThat(image(prior).dimensionsAsLongArray()).containsExactly(weights.values().length, 1);
    assertThat(
            PriorFiles.read(
                    result(
                        run(
                            FmriPriorCommand.class,
                            "head",
                            "template",
                            "map",
                            VolumeImage.of("mask", mask))))
                .values())
        .containsExactly(weights.values(), within(1e-6));
    assertThatThrownBy(() -> run(FmriPriorCommand.class, "head", "template", "map", img))
        .hasStackTraceContaining("Volume.of(image, affine)");

    Path stored = Released.result("activation");
    RandomAccessibleInterval<FloatType> t = ResultImage.ofVolume(stored);
    assertThat(new Input(t).text()).isEqualTo(stored.toString());
    t.getAt(1, 2, 3).set(1234);
    run(ConvertCommand.class, "input", t, "output", folder.resolve("painted.nii").toFile());
    assertThat(
            Fixtures.read(folder.resolve("painted.nii")).first(Volume.class).orElseThrow().values())
        .contains(1234f);
  }

  @Test
  void whereFijiWouldOpenItsDialogNothingIsLeftToAskAndNoDefaultHasChanged() throws Exception {
    List<String> asked = new ArrayList<>();
    List<ModulePreprocessor> chain = new ArrayList<>();
    context.service(PluginService.class).createInstancesOfType(PreprocessorPlugin.class).stream()
        .filter(
            step ->
                step.getClass().getAnnotation(Plugin.class).priority() > InputHarvester.PRIORITY)
        .forEach(chain::add);
    chain.add(
        new AbstractPreprocessorPlugin() {
          @Override
          public void process(Module module) {
            for (ModuleItem<?> item : module.getInfo().inputs()) {
              if (!item.getLabel().isEmpty() && !module.isInputResolved(item.getName())) {
                asked.add(item.getName());
              }
            }
          }
        });
    CommandService commands = context.service(CommandService.class);
    Module module =
        commands
            .moduleService()
            .run(commands.getCommand(EpochCommand.class), chain, List.of(), "data", recording())
            .get();
    assertThat(asked).isEmpty();
    assertThat(module.isOutputResolved("result")).isTrue();
    assertThat(Manifest.read(result((CommandModule) module)).optionValues())
        .containsEntry("window", "-0.2,0.5")
        .containsEntry("delay", 0.0);
  }

  @Test
  void aSlipIsRefusedAndNeverPassedOver() {
    assertThatThrownBy(() -> run(EpochCommand.class, "data", recording(), "window", "soon"))
        .hasStackTraceContaining("--window needs a number");
    assertThatThrownBy(
            () -> run(LeadFieldCommand.class, "sensors", "10-05", "orientation", "loose"))
        .hasStackTraceContaining("normal, free");
    assertThatThrownBy(() -> run(LeadFieldCommand.class, "sensors", "10-05", "placement", "table"))
        .hasStackTraceContaining("vertices, triangles");
    assertThatThrownBy(() -> run(EpochCommand.class)).hasStackTraceContaining("--data is required");
  }

  @Test
  void textsThatAreSetOnAModuleKeepTheirMeaning() throws Exception {
    CommandService commands = context.service(CommandService.class);
    Module module =
        commands.moduleService().createModule(commands.getCommand(DipoleLayerCommand.class));
    Map.of(
            "data",
            result(run(EpochCommand.class, "data", recording())).toString(),
            "filter",
            "pwf",
            "signalCovariance",
            "modified-matrix",
            "time",
            "0.1",
            "gamma",
            "gcv",
            "output",
            folder.resolve("map").toString())
        .forEach(module::setInput);
    module.run();
    assertThat(Manifest.read(folder.resolve("map")).optionValues())
        .containsAllEntriesOf(
            Map.of(
                "filter",
                "pwf",
                "signal-covariance",
                "modified-matrix",
                "time",
                "0.1",
                "gamma",
                "gcv"));
  }

  @Test
  void aDialogsMessagesUseItsLabelsAndAMacrosItsKeys() {
    Definition command = Definition.of("dipole-layer");
    String message = "Lower ‘layer radius’, or choose another ‘time range’ in ‘my file’.";
    assertThat(new ImageJHost(command, true).respelled(message))
        .isEqualTo("Lower 'Layer radius', or choose another 'Time' in ‘my file’.");
    assertThat(new ImageJHost(command, false).respelled(message))
        .isEqualTo("Lower 'layer_radius', or choose another 'time' in ‘my file’.");
  }
}
