using System.Net;
using System.Text;

namespace Variogrid.Tools.Reporting;

/// <summary>A self-contained page. Every method escapes the text that it is given.</summary>
internal sealed class HtmlPage(string title)
{
    // A4 within its margins is 680 pixels wide, and maps are drawn for that.
    private const string Style = """
        @page { size: A4; margin: 14mm 15mm 16mm;
          @bottom-right { content: counter(page) " / " counter(pages); font: 9px Helvetica, Arial, sans-serif } }
        body { font: 15px/1.45 Helvetica, Arial, sans-serif; color: #22303c; background: white;
          max-width: 820px; margin: 2em auto; padding: 0 1.5em; overflow-wrap: break-word }
        h1 { font-size: 1.7em; margin: 0 0 .5em }
        h2 { font-size: 1.2em; margin: 1.3em 0 .5em; padding-bottom: .15em; border-bottom: 1px solid #d5dce2 }
        h3 { font-size: 1em }
        h1, h2, h3, p:has(+ table), p:has(+ pre) { break-after: avoid }
        p { margin: .5em 0 }
        pre { background: #f3f5f7; padding: .7em 1em; white-space: pre-wrap; overflow-wrap: anywhere }
        figure { margin: .6em 0; break-inside: avoid }
        figcaption, footer { color: #4a5966; font-size: .9em }
        figcaption { margin-top: .3em }
        svg { display: block; max-width: 100%; height: auto }
        .figures { display: flex; flex-wrap: wrap; gap: 0 2%; break-inside: avoid }
        .figures figure { flex: 0 1 49%; min-width: 300px }
        .panels { display: grid; gap: .4em 0; margin-top: .6em }
        .panels svg { break-inside: avoid }
        table { border-collapse: collapse; margin: .7em 0; font-variant-numeric: tabular-nums }
        table.short, tr, .notice { break-inside: avoid }
        th, td { padding: .2em .6em; border-bottom: 1px solid #e8ecf0; text-align: left; vertical-align: top }
        th { color: #4a5966; font-size: .9em; vertical-align: bottom }
        td.long { overflow-wrap: anywhere }
        .number { text-align: right }
        td.number { white-space: nowrap }
        .particulars { width: 100% }
        .particulars th { width: 11em; padding-left: 0; font-size: 1em; vertical-align: top }
        .notice { background: #fff6e0; border-left: 4px solid #e69f00; padding: .4em 1em; print-color-adjust: exact }
        details, footer { margin-top: 1.5em }
        summary { font-weight: bold; cursor: pointer }
        footer { break-before: avoid }
        @media print {
          body { font-size: 12.5px; max-width: none; margin: 0; padding: 0 }
          details:not([open]) { display: none }
        }
        """;

    // What a fitted number deserves where its error is not known.
    private const int UsualDigits = 3;

    // A table of up to this many rows is kept on one page.
    private const int ShortTable = 15;

    // A longer text may break within a word, so that no table grows wider than the page.
    private const int ShortText = 20;

    private readonly StringBuilder body = new();

    public static string Escaped(string text) => WebUtility.HtmlEncode(text);

    public HtmlPage Heading(string text) => Markup($"<h2>{Escaped(text)}</h2>");

    public HtmlPage Subheading(string text) => Markup($"<h3>{Escaped(text)}</h3>");

    public HtmlPage Footnote(string text) => Markup($"<footer>{Escaped(text)}</footer>");

    /// <summary>What is added within stays out of sight, and out of print, until the reader opens it.</summary>
    public HtmlPage Folded(string summary, Action add)
    {
        Markup($"<details><summary>{Escaped(summary)}</summary>");
        add();
        return Markup("</details>");
    }

    /// <summary>A name and a text to a line. Those without a text are left out.</summary>
    public HtmlPage Particulars(IEnumerable<(string Name, string? Text)> lines)
    {
        Markup("<table class=\"particulars\">");
        foreach (var (name, text) in lines.Where(line => line.Text is not null))
            TableRow([TableCell("th", name, name), TableCell("td", text!, text!)]);
        return Markup("</table>");
    }

    public HtmlPage Paragraph(string text) => Markup($"<p>{Escaped(text)}</p>");

    public HtmlPage Code(string text) => Markup($"<pre>{Escaped(text)}</pre>");

    public HtmlPage Notices(IEnumerable<string> notices) =>
        Markup(string.Concat(notices.Select(notice => $"<p class=\"notice\">{Escaped(notice)}</p>")));

    public HtmlPage Figure(string svg, string caption) =>
        Markup($"<figure>{svg}<figcaption>{Escaped(caption)}</figcaption></figure>");

    /// <summary>Side by side where there is room.</summary>
    public HtmlPage Figures(params IEnumerable<(string Svg, string Caption)> figures)
    {
        Markup("<div class=\"figures\">");
        foreach (var (svg, caption) in figures)
            Figure(svg, caption);
        return Markup("</div>");
    }

    /// <summary>Pictures of one width, in rows of so many.</summary>
    public HtmlPage Panels(int columns, string[] svgs) =>
        Markup(
            $"<div class=\"panels\" style=\"grid-template-columns: repeat({columns}, 1fr)\">{string.Concat(svgs)}</div>"
        );

    /// <summary>Records with the same keys, which become the headings.</summary>
    public HtmlPage Table(IEnumerable<IEnumerable<KeyValuePair<string, object>>> rows)
    {
        var all = rows.ToArray();
        Markup(all.Length <= ShortTable ? "<table class=\"short\">" : "<table>");
        foreach (var (index, row) in all.Index())
        {
            if (index == 0)
                Markup("<thead>")
                    .TableRow(row.Select(cell => TableCell("th", cell.Value, HeadingOf(cell.Key))))
                    .Markup("</thead>");
            TableRow(row.Select(cell => TableCell("td", cell.Value, CellText(cell.Key, cell.Value))));
        }
        return Markup("</table>");
    }

    public override string ToString() =>
        "<!DOCTYPE html>\n"
        + "<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">"
        + $"<title>{Escaped(title)}</title>\n"
        + $"<style>\n{Style}\n</style></head>\n"
        + $"<body>\n<h1>{Escaped(title)}</h1>\n{body}</body></html>\n";

    private static string TableCell(string tag, object value, string text)
    {
        string alignment = value switch
        {
            string { Length: > ShortText } => " class=\"long\"",
            string => "",
            _ => " class=\"number\"",
        };
        return $"<{tag}{alignment}>{Escaped(text)}</{tag}>";
    }

    private static string HeadingOf(string key) =>
        key switch
        {
            "x" or "y" or "t" or "p" => key,
            "selection_rmse" => "Selection RMSE",
            "r_hat" => "R-hat",
            "q0.05" => "5% quantile",
            "q0.95" => "95% quantile",
            _ => char.ToUpperInvariant(key[0]) + key[1..].Replace('_', ' '),
        };

    private static string CellText(string column, object value) =>
        value switch
        {
            Numeral numeral => numeral.Text,
            double number when column is "x" or "y" => Rounding.Coordinate(number),
            double number => Rounding.Significant(number, UsualDigits),
            _ => $"{value}",
        };

    private HtmlPage TableRow(IEnumerable<string> cells) => Markup($"<tr>{string.Concat(cells)}</tr>");

    private HtmlPage Markup(string markup)
    {
        body.Append(markup).Append('\n');
        return this;
    }
}
