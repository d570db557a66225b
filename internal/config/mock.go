package config

import (
	"net/url"
	"path/filepath"
	"strings"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/trust"
)

// Mock is the configuration of "connector mock".
type Mock struct {
	BaseURL   string                        `key:"base_url"`
	Listen    string                        `key:"listen"`
	DataDir   Path                          `key:"data_dir"`
	Connector MockTarget                    `key:"connector"`
	Countries map[eidas.Country]MockCountry `key:"countries"`
}

// MockTarget is the connector that the mocks talk to.
type MockTarget struct {
	BaseURL     string   `key:"base_url"`
	IDPMetadata Location `key:"idp_metadata"`
	SPMetadata  Location `key:"sp_metadata"`
	CAFile      Path     `key:"ca_file"`
}

// MockCountry is one mock member state.
type MockCountry struct {
	Kind string `key:"kind" oneof:"eu-node middleware non-notified base64 greek cyrillic no-scoping ida-hub"`
}

// LoadMock reads a file, or gives the defaults for an empty path. It takes nothing
// from the environment, whose variables are meant for the connector.
func LoadMock(path string) (*Mock, error) {
	c := &Mock{
		Listen:    "127.0.0.1:8090",
		DataDir:   Path(filepath.Join(filepath.Dir(path), "mock-data")),
		Connector: MockTarget{BaseURL: "http://127.0.0.1:8080/idp"},
	}
	validate := func(r *reader, c *Mock) {
		r.validateListen("listen", c.Listen)
		c.BaseURL = strings.TrimRight(c.BaseURL, "/")
		if c.BaseURL == "" {
			c.BaseURL = "http://" + c.Listen
		}
		if base, _ := url.Parse(c.BaseURL); !trust.IsURL(c.BaseURL) || base.Path != "" {
			r.report("base_url", "%q is not a URL without a path, such as https://mock.example.se", c.BaseURL)
		}
		if !trust.IsURL(c.Connector.BaseURL) {
			r.report("connector.base_url", "not an http or https URL")
		}
	}
	if path == "" {
		return parse(path, nil, nil, c, validate)
	}
	return loadFile(path, nil, c, validate)
}
