// Package config reads the connector's configuration: a YAML file, with any
// scalar open to an environment variable. docs/operators/configuration.md describes each key.
package config

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"time"

	"example.org/eidas-connector/convert"
	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/files/textfile"
)

// Config is the whole configuration.
type Config struct {
	BaseURL        string        `key:"base_url"`
	Listen         string        `key:"listen"`
	AdminListen    string        `key:"admin_listen"`
	ShutdownDelay  time.Duration `key:"shutdown_delay"`
	TLS            KeyPair       `key:"tls"`
	TrustedProxies []Prefix      `key:"trusted_proxies"`
	CookieName     string        `key:"cookie_name"`
	SecretFile     Path          `key:"secret_file"`
	DataDir        Path          `key:"data_dir"`
	LogLevel       string        `key:"log_level" oneof:"debug info warn error"`

	Organization Organization `key:"organization"`
	National     National     `key:"national"`
	EIDAS        EIDAS        `key:"eidas"`
	OIDC         OIDC         `key:"oidc"`
	Wallet       Wallet       `key:"wallet"`
	Prid         Prid         `key:"prid"`
	Binding      Binding      `key:"binding"`
	Release      Release      `key:"release"`
	Pages        Pages        `key:"pages"`
	Matching     Matching     `key:"matching"`
	Store        Store        `key:"store"`
	Audit        Audit        `key:"audit"`
	Metadata     Metadata     `key:"metadata"`
	Limits       Limits       `key:"limits"`
}

// Text is a text in Swedish and English.
type Text struct {
	Swedish string `key:"sv"`
	English string `key:"en"`
}

// Organization is the operator, as both metadata documents name it.
type Organization struct {
	Name           Text      `key:"name"`
	DisplayName    Text      `key:"display_name"`
	URL            string    `key:"url"`
	SupportEmail   string    `key:"support_email"`
	TechnicalEmail string    `key:"technical_email"`
	Number         string    `key:"number"`
	Contacts       []Contact `key:"contacts"`
}

// Contact is a contact beyond the two plain addresses.
type Contact struct {
	Type      string `key:"type" oneof:"technical support administrative billing security other"`
	GivenName string `key:"given_name"`
	Surname   string `key:"surname"`
	Email     string `key:"email"`
	Telephone string `key:"telephone"`
}

// Logo is an image for discovery services.
type Logo struct {
	URL    string `key:"url"`
	Width  int    `key:"width"`
	Height int    `key:"height"`
}

// Source is a source of peers' metadata.
type Source struct {
	Location       Location      `key:"location"`
	Trust          Path          `key:"trust"`
	Country        eidas.Country `key:"country"`
	SkipRevocation bool          `key:"skip_revocation"`
}

// National is the side that faces Swedish SPs.
type National struct {
	EntityID              string        `key:"entity_id"`
	Signing               KeyPair       `key:"signing"`
	NextSigningCert       Path          `key:"next_signing_cert"`
	Encryption            []KeyPair     `key:"encryption"`
	NameID                string        `key:"name_id" oneof:"keyed digg"`
	Metadata              []Source      `key:"metadata"`
	DisplayName           Text          `key:"display_name"`
	Logo                  Logo          `key:"logo"`
	RequireSignedRequests bool          `key:"require_signed_requests"`
	AllowMinimum          bool          `key:"allow_minimum"`
	DefaultLevels         []string      `key:"default_levels"`
	SingleSignOn          time.Duration `key:"single_sign_on"`
	HideFromDiscovery     bool          `key:"hide_from_discovery"`

	// The other choice in each of these is what DIGG's Java connector does.
	RequiredAttributes       string `key:"required_attributes" oneof:"enforce ignore"`
	AllowRequestedAttributes bool   `key:"allow_requested_attributes"`
	PrincipalSelection       string `key:"principal_selection" oneof:"all signing"`
	AuthenticatingAuthority  string `key:"authenticating_authority" oneof:"node country"`
}

// EIDAS is the side that faces member states.
type EIDAS struct {
	EntityID           string                    `key:"entity_id"`
	Signing            KeyPair                   `key:"signing"`
	NextSigningCert    Path                      `key:"next_signing_cert"`
	MetadataSigning    KeyPair                   `key:"metadata_signing"`
	Encryption         []KeyPair                 `key:"encryption"`
	Metadata           []Source                  `key:"metadata"`
	Algorithms         string                    `key:"algorithms" oneof:"default strict"`
	OptionalAttributes string                    `key:"optional_attributes" oneof:"allowed requested"`
	Countries          map[eidas.Country]Country `key:"countries"`
}

// Country holds the exceptions for one country.
type Country struct {
	Profile                string    `key:"profile" oneof:"eidas ida-hub"`
	Levels                 HubLevels `key:"levels"`
	EntityID               string    `key:"entity_id"`
	Binding                string    `key:"binding" oneof:"post redirect"`
	Transliterate          string    `key:"transliterate" oneof:"none iso9"`
	SkipScoping            bool      `key:"skip_scoping"`
	SkipProviderName       bool      `key:"skip_provider_name"`
	AllowRSA2048           bool      `key:"allow_rsa_2048"`
	AllowAESCBC            bool      `key:"allow_aes_cbc"`
	LaxSubjectConfirmation bool      `key:"lax_subject_confirmation"`
}

// Prid configures the prid policy.
type Prid struct {
	Policy   Path   `key:"policy"`
	Unlisted string `key:"unlisted" oneof:"default refuse"`
}

// Metadata configures how peers' metadata is fetched.
type Metadata struct {
	Refresh      time.Duration `key:"refresh"`
	Timeout      time.Duration `key:"timeout"`
	Poll         time.Duration `key:"poll"`
	MaxMegabytes int           `key:"max_megabytes"`
	Proxy        string        `key:"proxy"`
	CAFile       Path          `key:"ca_file"`
}

// Limits are the limits that an operator can change.
type Limits struct {
	ClockSkew               time.Duration `key:"clock_skew"`
	MessageAge              time.Duration `key:"message_age"`
	LoginTime               time.Duration `key:"login_time"`
	PendingLogins           int           `key:"pending_logins"`
	Queue                   int           `key:"queue"`
	RequestsPerMinute       int           `key:"requests_per_minute"`
	ClientRequestsPerMinute int           `key:"client_requests_per_minute"`
	LimitLoopback           bool          `key:"limit_loopback"`
}

// The defaults for judging peers' times.
const (
	DefaultClockSkew  = time.Minute
	DefaultMessageAge = 5 * time.Minute
)

func defaults(folder string) *Config {
	return &Config{
		Listen:     "127.0.0.1:8080",
		CookieName: "connector",
		DataDir:    Path(filepath.Join(folder, "data")),
		LogLevel:   "info",
		National:   National{AllowMinimum: true, NameID: "keyed"},
		EIDAS:      EIDAS{Algorithms: "default"},
		Prid:       Prid{Unlisted: "default"},
		Binding:    Binding{Consent: true, Timeout: 3 * time.Second},
		Release:    Release{IdentityNumber: "personalIdentityNumber", BundleName: string(convert.BundleName)},
		Matching:   Matching{Timeout: 10 * time.Second},
		Store:      Store{Redis: Redis{Prefix: "connector:", Timeout: 2 * time.Second}},
		Metadata:   Metadata{Refresh: 10 * time.Minute, Timeout: time.Minute, Poll: 2 * time.Second, MaxMegabytes: 128},
		Limits: Limits{
			ClockSkew: DefaultClockSkew, MessageAge: DefaultMessageAge, LoginTime: 20 * time.Minute,
			PendingLogins: 100_000, Queue: 32, RequestsPerMinute: 1200, ClientRequestsPerMinute: 12_000,
		},
	}
}

const maxFileSize = 1 << 20

// Load reads a file and then the environment, given as by os.Environ. If the
// file is YAML at all, the error lists every problem and the rest of the
// configuration comes with it, so that the caller can look for more.
func Load(path string, environment []string) (*Config, error) {
	return loadFile(path, environment, defaults(filepath.Dir(path)), (*reader).validate)
}

// loadFile fills in the defaults of any kind of settings file.
func loadFile[T any](path string, environment []string, settings *T, validate func(*reader, *T)) (*T, error) {
	data, err := textfile.ReadFile(path, maxFileSize)
	if err != nil {
		return nil, err
	}
	return parse(path, data, environment, settings, validate)
}

func parse[T any](path string, data []byte, environment []string, settings *T, validate func(*reader, *T)) (*T, error) {
	text, err := textfile.DecodeSettings(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	root, err := textfile.ParseYAML(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	r := &reader{file: path, origins: map[string]string{}}
	top := setting{value: reflect.ValueOf(settings).Elem()}
	if root != nil {
		r.readNode(top, root, 0)
	}
	r.readEnvironment(top, variables(environment))
	validate(r, settings)
	return settings, errors.Join(r.problems...)
}
