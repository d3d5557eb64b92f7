using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using SkiaSharp;

namespace SpinLink.IO.Plots;

/// <summary>Places the panels of a figure so that their frames line up, under the shared legend if there is one.</summary>
internal sealed class FigureLayout
{
    private const double Border = 3;

    private readonly List<(PanelLayout Panel, OxyRect Area, OxyThickness Margins)> placed = [];
    private readonly PlotModel? legend;

    public FigureLayout(Figure figure)
    {
        ArgumentOutOfRangeException.ThrowIfZero(figure.Panels.Count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(figure.Columns);
        int columns = Math.Min(figure.Columns, figure.Panels.Count);
        Width = columns * figure.PanelWidth;
        using var canvas = new SKNoDrawCanvas(1, 1);
        var trial = new SkiaContext(canvas, textAsOutlines: false);
        double top = 0;
        if (figure.SharesLegend && (legend = SharedLegend(figure)) is not null)
        {
            PanelLayout.Render(legend, trial, LegendBounds);
            top = legend.Legends[0].LegendArea.Bottom;
        }

        PanelLayout[] panels = [.. figure.Panels.Select((panel, index) =>
            new PanelLayout(panel, figure.IsLettered ? $"({(char)('a' + index)})" : null, hasLegend: !figure.SharesLegend))];
        var cell = new OxyRect(0, 0, figure.PanelWidth - (2 * Border), figure.PanelHeight - (2 * Border));
        OxyThickness[] needs = [.. panels.Select(panel => panel.MeasureMargins(trial, cell))];
        for (int index = 0; index < panels.Length; index++)
        {
            (int row, int column) = Math.DivRem(index, columns);
            OxyThickness[] inColumn = [.. needs.Where((_, other) => other % columns == column)];

            // All frames have one height, so a row with fewer labels takes less room.
            OxyThickness[] inRow = [.. needs.Skip(row * columns).Take(columns)];
            double height = cell.Height - needs.Max(need => need.Top) - needs.Max(need => need.Bottom);
            var margins = new OxyThickness(
                inColumn.Max(need => need.Left), inRow.Max(need => need.Top), inColumn.Max(need => need.Right),
                inRow.Max(need => need.Bottom));
            top = column == 0 ? Math.Max(top, Height) + Border + margins.Top : top;
            var area = new OxyRect(
                (column * figure.PanelWidth) + Border + margins.Left, top,
                Math.Max(cell.Width - margins.Left - margins.Right, 20), height);
            panels[index].PlaceLegend(trial, area);
            placed.Add((panels[index], area, margins));
            Height = area.Bottom + margins.Bottom + Border;
        }
    }

    public double Width { get; }

    public double Height { get; }

    private OxyRect LegendBounds => new(0, 0, Width, 1000);

    public void Draw(SkiaContext context)
    {
        if (legend is not null)
        {
            PanelLayout.Render(legend, context, LegendBounds);
        }

        foreach ((PanelLayout panel, OxyRect area, OxyThickness margins) in placed)
        {
            panel.Draw(context, area, margins);
        }
    }

    /// <summary>A model that shows nothing but a legend, of the first layer with each label.</summary>
    private static PlotModel? SharedLegend(Figure figure)
    {
        Layer[] entries = [.. figure.Panels.SelectMany(SeriesBuilder.Colored).Where(layer => layer.Label is not null)
            .DistinctBy(layer => layer.Label).Select(layer => layer switch
            {
                Curve curve => curve with { X = [], Y = [], Errors = null },
                Bars bars => bars with { Boxes = [] },
                Rule rule => new Curve([], []) { Label = rule.Label, Color = rule.Color, Stroke = rule.Stroke },
                _ => (Layer)new Curve([], []) { Label = layer.Label, Color = Palette.Black },
            })];
        if (entries.Length == 0)
        {
            return null;
        }

        PlotModel model = PanelLayout.Build(new(new(""), new(""), entries), AxisPosition.Left);
        model.PlotAreaBorderThickness = model.PlotMargins = new(0);
        model.Axes[0].IsAxisVisible = model.Axes[1].IsAxisVisible = false;
        Legend legend = PanelLayout.NewLegend(entries);
        (legend.LegendPosition, legend.LegendOrientation) = (LegendPosition.TopCenter, LegendOrientation.Horizontal);
        legend.LegendBackground = OxyColors.Transparent;
        model.Legends.Add(legend);
        return model;
    }
}
