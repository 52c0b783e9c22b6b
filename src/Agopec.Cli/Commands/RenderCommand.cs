using Agopec.Formats.Answers;

namespace Agopec.Cli.Commands;

internal sealed class RenderCommand : Command
{
    /// <summary>The share by which a file's claim may be off for its digits.</summary>
    private const double PrintedRounding = 1e-9;

    public RenderCommand()
        : base("render", "Draw a packing, or convert it to another format")
    {
        var source = new ClaimArguments(this);
        var outputs = new Outputs(this, required: true);
        var cells = this.With(new Option<bool>("--cells") { Description = "Add the Dirichlet cells" });
        var fronts = this.With(
            new Option<bool>("--fronts")
            {
                Description = "Add the fronts of the waves that run in from each cell's border",
            }
        );
        var plain = this.With(
            new Option<bool>("--no-contacts") { Description = "Leave out the contacts and the rattlers' colour" }
        );
        SetAction(args =>
        {
            var files = outputs.Checked(args);
            var (claim, instance) = source.Read(args);
            if ((args.GetValue(cells) || args.GetValue(fronts)) && !Presentation.Of(instance.Ask).DrawsCells)
                Messages.Warn("cells and fronts are drawn only round packed circles of one size");
            var packing = InputException.Within(source.Path(args), () => instance.NewVerifier().Measure(claim.Centres));
            Summary.WarnIfImprecise(instance, packing);
            var (figure, measured) = packing.Measured;
            if (
                claim.Claimed is { } claimed
                && figure.Merit(claimed - measured) > claimed * (packing.Accuracy + PrintedRounding)
            )
            {
                Messages.Warn(
                    Invariant(
                        $"the file claims the {figure.Name} {claimed}, but its centres have {measured}; that is what is drawn"
                    )
                );
            }
            if (
                instance.Question.Refutes(
                    instance.Question.Score(packing.Centers.Count, measured),
                    claim.Result is null ? null : instance.Bound
                )
            )
                Messages.Warn(
                    Invariant(
                        $"the centres pass the bound of {instance.Bound}, which is an error in agopec; the bound is left out"
                    )
                );
            var result = claim.Result is { } found
                ? found with
                {
                    Problem = instance.Problem,
                    Packing = packing,
                    Bound = instance.Bound,
                }
                : new(instance.Question.AnsweredBy(instance.Problem, claim.Centres.Count), packing);
            Outputs.Write(
                files,
                result,
                instance,
                Outputs.Picture(args) with
                {
                    Cells = args.GetValue(cells),
                    Fronts = args.GetValue(fronts),
                    Contacts = !args.GetValue(plain),
                }
            );
        });
    }
}
