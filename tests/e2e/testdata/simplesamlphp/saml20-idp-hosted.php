<?php
$person = 'http://eidas.europa.eu/attributes/naturalperson/';
$binding = 'urn:oasis:names:tc:SAML:2.0:bindings:';
$metadata['__DYNAMIC:1__'] = [
    'host' => '__DEFAULT__', 'auth' => 'eidas', 'privatekey' => 'idp.key', 'certificate' => 'idp.crt',
    'SingleSignOnServiceBinding' => [$binding . 'HTTP-Redirect', $binding . 'HTTP-POST'],
    'assertion.encryption' => true,
    'attributes.NameFormat' => 'urn:oasis:names:tc:SAML:2.0:attrname-format:uri',
    'NameIDFormat' => 'urn:oasis:names:tc:SAML:2.0:nameid-format:persistent',
    'authproc' => [
        10 => ['class' => 'saml:PersistentNameID', 'attribute' => $person . 'PersonIdentifier'],
        20 => [
            'class' => 'core:AttributeMap',
            $person . 'PersonIdentifier' => 'urn:oid:1.2.752.201.3.7', $person . 'DateOfBirth' => 'urn:oid:1.3.6.1.5.5.7.9.1',
            $person . 'CurrentFamilyName' => 'urn:oid:2.5.4.4', $person . 'CurrentGivenName' => 'urn:oid:2.5.4.42',
        ],
        30 => ['class' => 'saml:AuthnContextClassRef', 'AuthnContextClassRef' => 'http://id.elegnamnden.se/loa/1.0/eidas-nf-sub'],
    ],
];
