using PuppeteerSharp;

namespace Agopec.Oracle.Tests.Files;

/// <summary>Chromium says what a drawn SVG covers.</summary>
public sealed class BrowserSvgTests
{
    /// <summary>The side of the picture that Chromium paints.</summary>
    private const int Pixels = 500;

    /// <summary>Every so many pixels, a block of three by three is looked at.</summary>
    private const int Stride = 20;

    /// <summary>For each block: 1 if all of it is painted, 0 if none is, and else −1.</summary>
    private static readonly string Paint = $$"""
        async svg => {
          const image = new Image();
          image.src = 'data:image/svg+xml,' + encodeURIComponent(svg);
          await image.decode();
          const canvas = new OffscreenCanvas({{Pixels}}, {{Pixels}}).getContext('2d', { willReadFrequently: true });
          canvas.drawImage(image, 0, 0, {{Pixels}}, {{Pixels}});
          const blocks = [];
          for (let y = {{Stride / 2}}; y < {{Pixels}}; y += {{Stride}})
            for (let x = {{Stride / 2}}; x < {{Pixels}}; x += {{Stride}}) {
              const alphas = canvas.getImageData(x - 1, y - 1, 3, 3).data.filter((_, k) => k % 4 === 3);
              blocks.push(alphas.every(alpha => alpha === 255) ? 1 : alphas.every(alpha => alpha === 0) ? 0 : -1);
            }
          return blocks;
        }
        """;

    [FactWith(Needs.Chromium)]
    public async Task As_holes_an_svg_keeps_clear_what_a_browser_paints()
    {
        string[] flags =
        [
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-gpu",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];
        await using var browser = await Puppeteer.LaunchAsync(new() { ExecutablePath = Needs.Browser, Args = flags });
        await using var page = await browser.NewPageAsync();
        await Task.Run(() => Draws.Judge(30, dice =>
            {
                var svg = new SvgScene(dice).Text();

                using var space = new Workspace();
                space.Write("holes.svg", svg);
                var loaded = new Loaded(
                    space.Write(
                        "problem.json",
                        """{"container": {"rectangle": [-300, -300, 400, 400]}, "unit": "mm", "holes": [{"file": "holes.svg"}]}"""
                    )
                );

                // Where programs differ, a warning says which reading was taken, and that reading is what is painted.
                var isAmbiguous = loaded.Warnings.Exists(warning =>
                    warning.Contains("programs differ", StringComparison.Ordinal)
                );
                var painting = isAmbiguous ? SvgScene.WithRulesReachingIntoUses(svg) : svg;
                var blocks = page.EvaluateFunctionAsync<int[]>(Paint, painting).GetAwaiter().GetResult();
                foreach (var (block, painted) in blocks.Index().Where(each => each.Item >= 0))
                {
                    var (row, column) = Math.DivRem(block, Pixels / Stride);
                    var place =
                        new Complex(0, 100)
                        + 100.0 / Pixels * new Complex((column + 0.5) * Stride + 0.5, -(row + 0.5) * Stride - 0.5);
                    Assert.True(
                        loaded.Room(place) == 0 == (painted == 1),
                        $"{place} is {(painted == 1 ? "" : "not ")}painted in\n{svg}"
                    );
                }
            }));
    }
}
