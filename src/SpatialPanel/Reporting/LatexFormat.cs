namespace SpatialPanel.Reporting;

/// <summary>A fragment for the body of a LaTeX document. It needs no package.</summary>
internal static class LatexFormat
{
    // A tabular cannot break across pages, so a long table is cut into pieces that fit one.
    private const int RowsPerPage = 40;
    private const string MathCharacters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ≤≥≠≈∞−";

    private static readonly string[] MathCommands = (@"\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \iota \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau "
        + @"\upsilon \phi \chi \psi \omega \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega \leq \geq \neq \approx \infty -").Split(' ');

    public static string Render(Report report) => string.Join("\n\n", ((string[])[
        Heading(report.Title),
        report.Facts.Count == 0 ? "" : Tabular(@"lp{0.7\linewidth}", report.Facts.Select(fact => Row([Escape(fact.Name), Escape(fact.Value)]))),
        .. report.Tables.SelectMany(table => (string[])[Heading(table.Title), .. Pieces(table), .. table.Notes.Select(note => $@"\noindent{{\footnotesize {Escape(note)}\par}}")]),
        .. report.Warnings.Select(warning => $@"\noindent\textbf{{Warning:}} {Escape(warning)}"),
    ]).Where(block => block.Length > 0));

    private static string Heading(string title) => title.Length == 0 ? "" : $@"\noindent\textbf{{{Escape(title)}}}\par\nopagebreak";

    private static IEnumerable<string> Pieces(ReportTable table)
    {
        string columns = string.Concat(table.Headers.Select((_, column) => table.IsNumeric(column) ? 'r' : 'l'));
        return table.Rows.Chunk(RowsPerPage).Select(rows =>
            Tabular(columns, [@"\hline", Row(table.Headers.Select(Escape)), @"\hline", .. rows.Select(row => Row(row.Select(Typeset))), @"\hline"]));
    }

    private static string Tabular(string columns, IEnumerable<string> lines) => $"\\noindent\\begin{{tabular}}{{{columns}}}\n{string.Join("\n", lines)}\n\\end{{tabular}}\\par\\medskip";

    private static string Row(IEnumerable<string> cells) => string.Join(" & ", cells) + @" \\";

    private static string Typeset(Cell cell)
    {
        string number = cell.Text.TrimEnd(' ', '*'), stars = cell.Text[number.Length..].Trim();
        return cell.Value is null ? Escape(cell.Text) : Escape(number).Replace("-", "$-$", StringComparison.Ordinal) + (stars.Length > 0 ? $@"\rlap{{$^{{{stars}}}$}}" : "");
    }

    // After the \\ that ends a row, a bracket or a star would be read as its argument.
    private static string Escape(string text) => string.Concat(text.Select((letter, at) => letter switch
    {
        '&' or '%' or '$' or '#' or '_' or '{' or '}' => @"\" + letter,
        '\\' => @"\textbackslash{}",
        '~' => @"\textasciitilde{}",
        '^' => @"\textasciicircum{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '`' => @"\textasciigrave{}",
        '"' => @"\texttt{""}",
        '[' or '*' when text.AsSpan(0, at).IsWhiteSpace() => $"{{{letter}}}",
        '-' when at > 0 && text[at - 1] == '-' => "{}-",
        _ when char.IsControl(letter) => " ",
        _ => MathCharacters.IndexOf(letter, StringComparison.Ordinal) is >= 0 and int known ? $"${MathCommands[known]}$" : letter.ToString(),
    }));
}
