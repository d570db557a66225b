package providers

import (
	"errors"
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"example.org/eidas-connector/eidas"
	"example.org/eidas-connector/internal/keys"
	"example.org/eidas-connector/internal/keys/jws"
	"example.org/eidas-connector/internal/trust"
)

// The identifiers of ETSI TS 119 602.
const (
	ListType          = "http://uri.etsi.org/19602/LoTEType/EUPIDProvidersList"
	IssuanceService   = "http://uri.etsi.org/19602/SvcType/PID/Issuance"
	RevocationService = "http://uri.etsi.org/19602/SvcType/PID/Revocation"
	// CountryPrefix and a code say which country an entity is in.
	CountryPrefix = "http://uri.etsi.org/19602/ListOfTrustedEntities/PIDProvider/"
)

// List is a list of trusted entities (LoTE).
type List struct {
	Type       string
	Sequence   uint64
	NextUpdate time.Time
	Entities   []Entity
}

// Entity is a provider as a list has it.
type Entity struct {
	Names []string
	// Country is empty unless the list names exactly one.
	Country eidas.Country
	Anchors
}

// Anchors are a provider's signers or their CAs.
type Anchors struct {
	// Issuance is for PIDs and Revocation for status lists. With none of the second, the first is for both.
	Issuance, Revocation []keys.Certificate
}

type wireList struct {
	Information struct {
		Type       string    `json:"LoTEType"`
		Sequence   uint64    `json:"LoTESequenceNumber"`
		NextUpdate time.Time `json:"NextUpdate"`
	} `json:"ListAndSchemeInformation"`
	Entities []wireEntity `json:"TrustedEntitiesList"`
}

type wireEntity struct {
	Information struct {
		Names []struct {
			Value string `json:"value"`
		} `json:"TEName"`
		URIs []struct {
			Value string `json:"uriValue"`
		} `json:"TEInformationURI"`
	} `json:"TrustedEntityInformation"`
	Services []struct {
		Information wireService `json:"ServiceInformation"`
	} `json:"TrustedEntityServices"`
}

type wireService struct {
	Type     string `json:"ServiceTypeIdentifier"`
	Status   string `json:"ServiceStatus"`
	Identity struct {
		Certificates []struct {
			DER []byte `json:"val"`
		} `json:"X509Certificates"`
	} `json:"ServiceDigitalIdentity"`
}

// ParseList reads a list's JSON, and checks nothing.
func ParseList(data []byte) (List, error) {
	var wire struct {
		List wireList `json:"LoTE"`
	}
	if err := jws.Unmarshal(data, &wire); err != nil {
		return List{}, fmt.Errorf("it is not a list of trusted entities: %w", err)
	}
	information := wire.List.Information
	list := List{Type: information.Type, Sequence: information.Sequence, NextUpdate: information.NextUpdate}
	for _, entity := range wire.List.Entities {
		list.Entities = append(list.Entities, entity.read())
	}
	return list, nil
}

func (w wireEntity) read() (entity Entity) {
	for _, name := range w.Information.Names {
		entity.Names = append(entity.Names, name.Value)
	}
	var codes []string
	for _, uri := range w.Information.URIs {
		if code, isCountry := strings.CutPrefix(uri.Value, CountryPrefix); isCountry {
			codes = append(codes, code)
		}
	}
	if len(slices.Compact(codes)) == 1 {
		entity.Country, _ = eidas.ParseCountry(codes[0]) // with no country it can't be used
	}
	for _, service := range w.Services {
		switch service.Information.Type {
		case IssuanceService:
			entity.Issuance = append(entity.Issuance, service.Information.certificates()...)
		case RevocationService:
			// It is not nil even if the service is withdrawn, so that the issuers don't take its place.
			listed := slices.Concat(entity.Revocation, service.Information.certificates())
			entity.Revocation = append([]keys.Certificate{}, listed...)
		}
	}
	return entity
}

// certificates has none for a service that is withdrawn. The EU's list gives no status: it removes such a one.
func (s wireService) certificates() (all []keys.Certificate) {
	if s.Status != "" && !slices.Contains([]string{"granted", "notified"}, path.Base(s.Status)) {
		return nil
	}
	for _, listed := range s.Identity.Certificates {
		// One country's broken certificate must not stop the others.
		if certificate, err := keys.ParseCertificate(listed.DER); err == nil {
			all = append(all, certificate)
		}
	}
	return all
}

// VerifyList returns the list in a compact JWS, with its signer, if the anchors vouch for that.
// The list's type and dates, and the signer's revocation, are the caller's to check.
func VerifyList(compact string, anchors []keys.Certificate, now time.Time) (List, trust.Signer, error) {
	token, err := jws.Parse(compact)
	if err != nil {
		return List{}, trust.Signer{}, err
	}
	offered, _ := parseChain(token.Chain) // a pinned signer needs none
	for _, candidate := range slices.Concat(offered[:min(1, len(offered))], anchors) {
		payload, err := token.VerifyWith(candidate.Key)
		if err != nil {
			continue
		}
		signer, err := trust.Signer{Key: candidate.Key, Offered: offered}.Under(anchors, pathRules, now)
		if err != nil {
			return List{}, signer, fmt.Errorf("its signer is not trusted: %w", err)
		}
		list, err := ParseList(payload)
		return list, signer, err
	}
	return List{}, trust.Signer{}, jws.ErrNoKey
}

// Check says why the list can't be used now, or returns nil.
func (l List) Check(now time.Time) error {
	switch {
	case l.Type != ListType:
		return fmt.Errorf("its LoTEType is %.100q, and not that of the EU's list of PID providers", l.Type)
	case !now.Before(l.NextUpdate): // a list with no NextUpdate is closed
		return errors.New("it is past its NextUpdate")
	}
	return nil
}
