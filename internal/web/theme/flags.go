package theme

import (
	"fmt"
	"html/template"

	"example.org/eidas-connector/eidas"
)

// Flag returns an inline SVG, since Windows has no flag emoji. The flags are
// drawn for 30 by 20 pixels, with their arms simplified. Another country gets its code.
func Flag(country eidas.Country) template.HTML {
	drawing, drawn := flags[country.ISO()]
	if !drawn {
		drawing = rows(
			"#dfe5ec",
		) + `<text x="15" y="14" font-size="11" font-weight="700" text-anchor="middle" fill="#1b2430">` +
			template.HTMLEscapeString(string(country)) + `</text>`
	}
	//nolint:gosec // our own drawings
	return template.HTML(`<svg class="flag" viewBox="0 0 30 20" aria-hidden="true">` + drawing + `</svg>`)
}

func shape(colour, path string) string { return `<path fill="` + colour + `" d="` + path + `"/>` }

func line(colour string, width float64, path string) string {
	return fmt.Sprintf(`<path fill="none" stroke="%s" stroke-width="%g" d="%s"/>`, colour, width, path)
}

func rows(colours ...string) (drawing string) {
	for i, colour := range colours {
		drawing += shape(colour, fmt.Sprintf("M0 %.3gH30V20H0z", float64(20*i)/float64(len(colours))))
	}
	return drawing
}

func columns(colours ...string) (drawing string) {
	for i, colour := range colours {
		drawing += shape(colour, fmt.Sprintf("M%d 0H30V20H%[1]dz", 30*i/len(colours)))
	}
	return drawing
}

const (
	nordicCross = "M11 0V20M0 10H30"
	saltire     = "M0 0 30 20M30 0 0 20"
)

var flags = map[eidas.Country]string{
	"AT": rows("#c8102e", "#fff", "#c8102e"),
	"BE": columns("#000", "#fdda24", "#ef3340"),
	"BG": rows("#fff", "#00966e", "#d62612"),
	"CH": rows("#da291c") + line("#fff", 3.8, "M15 3.8V16.2M8.8 10H21.2"),
	"CY": rows("#fff") + shape("#d57800", "M8 8.5l3-1 1-1.5 5 .3 6-3-4 4 .5 1.7-6 2.5-4-.5z") + line(
		"#4e5b31", 1.4, "M9.5 13.5q2 2.5 5 2.5m1 0q3 0 5-2.5",
	),
	"CZ": rows("#fff", "#d7141a") + shape("#11457e", "M0 0 15 10 0 20z"),
	"DE": rows("#000", "#d00", "#ffce00"),
	"DK": rows("#c8102e") + line("#fff", 2.9, nordicCross),
	"EE": rows("#0072ce", "#000", "#fff"),
	"ES": rows("#aa151b", "#f1bf00", "#f1bf00", "#aa151b"),
	"FI": rows("#fff") + line("#002f6c", 5.4, nordicCross),
	"FR": columns("#002654", "#fff", "#ce1126"),
	"GB": rows("#012169") + line("#fff", 4, saltire) + line("#c8102e", 1.4, saltire) + line(
		"#fff", 6.6, "M15 0V20M0 10H30",
	) + line("#c8102e", 4, "M15 0V20M0 10H30"),
	"GR": rows("#0d5eaf") + line("#fff", 2.2, "M11.1 3.3H30M11.1 7.8H30M0 12.2H30M0 16.7H30M5.6 0V11.2M0 5.6H11.1"),
	"HR": rows("#f00", "#fff", "#171796") + shape("#fff", "M11.5 5.5h7v6a3.5 3.5 0 0 1-7 0z") +
		line(
			"#f00",
			1.4,
			"M12.2 5.5v1.4m0 1.4v1.4m0 1.4v1.4M15 5.5v1.4m0 1.4v1.4m0 1.4v1.4m0 1.4v1M17.8 5.5v1.4m0 1.4v1.4m0 1.4v1.4"+
				"M13.6 6.9v1.4m0 1.4v1.4m0 1.4v1.4M16.4 6.9v1.4m0 1.4v1.4m0 1.4v1.4",
		) + line("#0093dd", 2, "M11.2 4.8q3.8-1.6 7.6 0"),
	"HU": rows("#ce2939", "#fff", "#477050"),
	"IE": columns("#169b62", "#fff", "#ff883e"),
	"IS": rows("#02529c") + line("#fff", 4.5, nordicCross) + line("#dc1e35", 2.2, nordicCross),
	"IT": columns("#009246", "#fff", "#ce2b37"),
	"LI": rows("#002b7f", "#ce1126") + shape("#ffd83d", "M4.5 7.5 3.5 4l2 .8L7 2l1.5 2.8 2-.8-1 3.5z"),
	"LT": rows("#fdb913", "#006a44", "#c1272d"),
	"LU": rows("#ed2939", "#fff", "#00a1de"),
	"LV": rows("#9e3039", "#9e3039", "#fff", "#9e3039", "#9e3039"),
	"MT": columns("#fff", "#cf142b") + line("#999", 1.6, "M4.5 1.5v6M1.5 4.5h6"),
	"NL": rows("#ae1c28", "#fff", "#21468b"),
	"NO": rows("#ba0c2f") + line("#fff", 5, nordicCross) + line("#00205b", 2.5, nordicCross),
	"PL": rows("#fff", "#dc143c"),
	"PT": columns("#060", "#060", "#f00", "#f00", "#f00") + line(
		"#ff0", 1.6, "M12 5.8a4.2 4.2 0 1 0 .01 0",
	) + shape("#fff", "M10 7.5h4v3.3a2 2 0 0 1-4 0z") +
		line("#039", 1, "M12 8.3v3.4M10.6 10h2.8"),
	"RO": columns("#002b7f", "#fcd116", "#ce1126"),
	"SE": rows("#006aa7") + line("#fecc02", 4, nordicCross),
	"SI": rows("#fff", "#005da4", "#ed1c24") + shape("#005da4", "M5 3.5h5v4q0 2-2.5 3Q5 9.5 5 7.5z") + line(
		"#ed1c24", .4, "M5 3.5v4q0 2 2.5 3 2.5-1 2.5-3v-4",
	) +
		shape("#fff", "M5.7 8l.8-1.5.4.6.6-1.6.6 1.6.4-.6.8 1.5z"),
	"SK": rows("#fff", "#0b4ea2", "#ee1c25") + shape("#fff", "M5 4.5h9v6q0 3.5-4.5 5.3Q5 14 5 10.5z") + shape(
		"#ee1c25", "M5.5 5h8v5.5q0 3-4 4.7-4-1.7-4-4.7z",
	) +
		line("#fff", .9, "M9.5 6v6M7.8 7.7h3.4M7 9.6h5") + shape(
		"#0b4ea2", "M6.5 13q3-2.5 6 0-1 1.4-3 2.2-2-.8-3-2.2z",
	),
}
