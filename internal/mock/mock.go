// Package mock has peers to test a connector against: member states, a Swedish
// SP and a browser. They know the connector only by its metadata. The proxy
// never imports this package.
package mock

import (
	"encoding/xml"
	"errors"
	"html/template"
	"net/http"

	"github.com/crewjam/saml"

	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/xmltree"
)

// field is a form field, a button or a row of a table.
type field struct{ Name, Value, Label string }

type view struct {
	Title, Lead string
	Rows        []field
	Action      string
	Hidden      []field
	Buttons     []field
	AutoSubmit  bool
}

var page = template.Must(template.New("").Parse(`<!DOCTYPE html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{{.Title}}</title>
<style>
body { max-width: 46rem; margin: 2rem auto; padding: 0 1rem; font: 1rem/1.5 system-ui, sans-serif }
th, td { padding: .2rem 1rem .2rem 0; text-align: left; vertical-align: top } td { overflow-wrap: anywhere }
button { display: block; margin: .6rem 0; padding: .6rem 1rem; font: inherit }
</style>
<h1>{{.Title}}</h1>
<p>{{.Lead}}</p>
{{with .Rows}}<table>{{range .}}<tr><th scope="row">{{.Name}}</th><td>{{.Value}}</td></tr>{{end}}</table>{{end}}
<form method="post" action="{{.Action}}">
{{range .Hidden}}<input type="hidden" name="{{.Name}}" value="{{.Value}}">{{end}}
{{range .Buttons}}<button {{with .Name}}name="{{.}}"{{end}} value="{{.Value}}">{{.Label}}</button>{{end}}
</form>
{{if .AutoSubmit}}<script>document.forms[0].submit()</script>{{end}}
`))

func (v view) write(w http.ResponseWriter) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_ = page.Execute(w, v) // the client has gone
}

func parseMetadata(document []byte) (*saml.EntityDescriptor, error) {
	var entity saml.EntityDescriptor
	return &entity, xml.Unmarshal(document, &entity)
}

func certificatesFor(use string, descriptors []saml.KeyDescriptor) (found []keys.Certificate, err error) {
	for _, descriptor := range descriptors {
		if certificates := descriptor.KeyInfo.X509Data.X509Certificates; descriptor.Use == use && len(certificates) > 0 {
			der, err := xmltree.DecodeBase64(certificates[0].Data)
			if err != nil {
				return nil, err
			}
			certificate, err := keys.ParseCertificate(der)
			if err != nil {
				return nil, err
			}
			found = append(found, certificate)
		}
	}
	if found == nil {
		return nil, errors.New("the connector's metadata has no key for " + use)
	}
	return found, nil
}
