package dev.edith.run.stage;

import dev.edith.scenario.Step;
import dev.edith.text.Warning;
import dev.edith.workspace.Layers;
import java.util.function.Consumer;

/** The steps that only change files, which a run and a dry run take alike. */
public abstract class StagingVisitor implements Step.Visitor {
  protected final Layers layers;
  protected final Stage stage;

  protected StagingVisitor(Layers layers, Consumer<Warning> warnings, boolean warnsOfEdits) {
    this.layers = layers;
    stage = new Stage(layers, warnings, warnsOfEdits);
  }

  @Override
  public void visit(Step.Copy step) {
    layers.copy(step.input(), step.source(), step.target());
  }

  @Override
  public void visit(Step.Lasting step) {
    stage.keep(step);
  }

  @Override
  public void visit(Step.Temporary step) {
    stage.apply(step);
  }

  @Override
  public void visit(Step.Trial step) {
    stage.apply(step);
  }
}
