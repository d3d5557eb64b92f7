namespace SpinLink.Tests;

public class ProseTests
{
    [Theory]
    [InlineData(1.9e16, "1.9e16")]
    [InlineData(1188500, "1.19e6")]
    [InlineData(-2.5e-7, "-2.5e-7")]
    [InlineData(1e-100, "1e-100")]
    [InlineData(0.25, "0.25")]
    public void NumbersHaveShortExponents(double value, string text) => Assert.Equal(text, Prose.Invariant($"{value:G3}"));

    [Fact]
    public void TextThatLooksLikeANumberStaysAsItIs()
    {
        string file = "run-1E+06.toml";
        Assert.Equal("run-1E+06.toml: 1e-6, 3", Prose.Invariant($"{file}: {1e-6}, {3}"));
    }
}
