using SpinLink.Devices;
using SpinLink.IO;

namespace SpinLink.Tool.Tests.Devices;

public class XyzFileTests
{
    private static readonly string[] Savings =
    [
        "29Si 0 1.5 -2\nSi 10 20 30\n",
        "2\n29Si 0 1.5 -2\nSi 10 20 30",
        "2.0\nH 2 on Si 100\n29Si 0 1.5 -2 0.1 0.2\n\nSi\t10\t20\t30 0 0\n",
        "2\n\n0 1.5 -2 29Si\n10 20 30 Si\n",
        "My sample\n# name x y z\n29Si 0 1,5 -2 # strong\nSi 1e1 2D1 30\n",
        "Z;Name;Y;X\n-2;29Si;1,5;0\n;;;\n30;Si;20;10\n",
        ",name,x,y,z\n0,29Si,0,1.5,-2\n1,\"Si\",10,20,30\n",
        "  name x y z\n0 29Si 0 1.5 -2\n1 Si 10 20 30\n",
        "isotope, x (nm), y (nm), z (nm)\n29Si, 0, 0.15, -0.2\nSi, 1, 2, 3\n",
    ];

    [Fact]
    public void EverySavingGivesTheSameAtoms() => Assert.All(Savings, text =>
    {
        IReadOnlyList<Atom> atoms = XyzFile.Parse(text, "a.xyz", unit: null).Atoms;
        Assert.Equal(["29Si", "Si"], atoms.Select(atom => atom.Name));
        Assert.Equal(
            [0, 0.15, -0.2, 1, 2, 3],
            atoms.SelectMany(atom => new[] { atom.Position.X, atom.Position.Y, atom.Position.Z })
                .Select(value => Math.Round(value, 12)));
    });

    [Theory]
    [InlineData("3\ncomment\nSi 0 0 0\nSi 1 1 1\n", "cut short")]
    [InlineData("99999999999\nSi 0 0 0\n", "cut short")]
    [InlineData("Si 0 0 0\nSi 1 1\n", "line 2")]
    [InlineData("Si 0 nan 0\nSi 1 1 1\n", "line 1")]
    [InlineData("1\n\nSi 0 0 0\n1\n\nSi 1 1 1\n", "second frame")]
    [InlineData("name,x (nm),y (nm),z (A)\nSi,0,0,0\n", "different units")]
    [InlineData("name,x,y,z\nSi,0,5,1,5,2,5\n", "line 2")]
    [InlineData("Si 0.000 0.000 1.357\nSi 1.357 1.357 12.2", "cut short")]
    [InlineData("Si #VALUE! 0 0\nSi 1 1 1\n", "line 1")]
    [InlineData("name,x,y,z\nSi,#REF!,#REF!,0\nSi,1,1,1\n", "line 2")]
    [InlineData("just words\n", "no atoms")]
    public void ADamagedFileIsRefusedWithTheCause(string text, string phrase) =>
        Assert.Contains(
            phrase,
            Assert.Throws<InvalidScenarioException>(() => XyzFile.Parse(text, "a.xyz", null)).Message,
            StringComparison.Ordinal);

    [Fact]
    public void MutatedTextIsAtomsOrAClearError() =>
        Fuzzer.Run(Savings, 6000, bytes => Assert.NotEmpty(XyzFile.Parse(TextFile.Decode(bytes, "a.xyz"), "a.xyz", null).Atoms));
}
