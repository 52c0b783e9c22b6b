namespace Agopec.Cli.Commands;

internal sealed class RenderCommand : Command
{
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
            if ((args.GetValue(cells) || args.GetValue(fronts)) && instance.Problem.Goal != Core.Problems.Goal.Pack)
                Messages.Warn("cells and fronts are drawn only round packed circles of one size");
            var packing = InputException.Within(source.Path(args), () => instance.NewVerifier().Measure(claim.Centres));
            Summary.WarnIfImprecise(instance, packing);
            var excess = (claim.Radius - packing.Measured) * (instance.Question.SeeksLeast ? -1 : 1);
            if (excess > claim.Radius * (packing.Accuracy + 1e-9))
            {
                Messages.Warn(
                    Invariant(
                        $"the file claims the {instance.Question.MeasuredName} {claim.Radius}, but its centres have {packing.Measured}; that is what is drawn"
                    )
                );
            }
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
                new(args.GetValue(cells), args.GetValue(fronts), !args.GetValue(plain))
            );
        });
    }
}
