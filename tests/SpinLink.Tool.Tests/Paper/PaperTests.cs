using System.Globalization;
using SpinLink.Paper;

namespace SpinLink.Tool.Tests.Paper;

public class PaperTests
{
    [Fact]
    public void NamedExhibitsGiveAPictureATableAndAPage()
    {
        using var sandbox = new Sandbox();
        Sandbox.Run("paper", "feasibility", "table1", "--out", sandbox.PathOf("new folder")).Succeeded();
        Assert.Equal(
            ["feasibility.csv", "feasibility.pdf", "feasibility.png", "index.html", "table1.csv", "table1.pdf", "table1.png"],
            Directory.GetFiles(sandbox.PathOf("new folder")).Select(Path.GetFileName).Order(StringComparer.Ordinal));

        string[][] table = [.. File.ReadAllLines(sandbox.PathOf("new folder/feasibility.csv")).Select(line => line.Split(','))];
        double GaAs(string column) => double.Parse(table[1][Array.IndexOf(table[0], column)], CultureInfo.InvariantCulture);
        Assert.Equal(0.024, GaAs("entangling_time_ms"), tolerance: 5e-4);
        Assert.Equal(0.49, GaAs("delta_with_dephasing"), tolerance: 5e-3);

        string page = File.ReadAllText(sandbox.PathOf("new folder/index.html"));
        Assert.Contains("7 of 8 claims pass", page, StringComparison.Ordinal);
        Assert.Contains(">fails<", page, StringComparison.Ordinal);
        Assert.DoesNotContain("://", page, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("fig2a", true, true)]
    [InlineData("spin-distributions", true)]
    [InlineData("shifted-lattice", true, true, true)]
    public void CheapExhibitsReachTheirVerdicts(string name, params bool[] verdicts) =>
        Assert.Equal(
            verdicts, Exhibit.All.Single(exhibit => exhibit.Name == name).Run(new()).Claims.Select(claim => claim.Holds));

    [Fact]
    public void AnExhibitWithoutAnAnswerIsShownAsSuch()
    {
        var page = PaperPage.Of(
            [new Exhibit("x", "Figure 9", "Title", _ => throw new UnsolvableException("too <large>")).Run(new())], "1");
        Assert.Contains("Not computed. too &lt;large&gt;", page, StringComparison.Ordinal);
    }

    [Fact]
    public void AnInterruptedRunSaysWhatIsMissing()
    {
        using var sandbox = new Sandbox();
        Sandbox.Run(new CancellationToken(canceled: true), "paper", "fig3", "--out", sandbox.Folder).Failed(130, "interrupted");
        Assert.Contains("interrupted", File.ReadAllText(sandbox.PathOf("index.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void WrongInputIsRefusedBeforeAnythingIsComputed()
    {
        using var sandbox = new Sandbox();
        Sandbox.Run("paper", "fidelity", "--out", sandbox.Folder).Failed(2, "fidelities");
        Sandbox.Run("paper").Failed(2, "--out");
        Sandbox.Run("paper", "--out", sandbox.Write("file", "text")).Failed(2, "cannot be written");
    }
}
