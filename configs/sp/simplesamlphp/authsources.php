<?php
// config.php names the connector's metadata:
// 'metadata.sources' => [['type' => 'xml', 'file' => '/etc/sp/connector.xml']],
$config = [
    'connector' => [
        'saml:SP',
        'entityID' => 'https://sp.example.se/simplesaml',
        'idp' => 'https://connector.example.se/idp/metadata/idp.xml',
        'privatekey' => '/etc/sp/sp.key',
        'certificate' => '/etc/sp/sp.crt',
        'sign.authnrequest' => true,
        'assertion.encryption' => true,
        'NameIDPolicy' => ['Format' => 'urn:oasis:names:tc:SAML:2.0:nameid-format:persistent', 'AllowCreate' => true],
        'AuthnContextClassRef' => 'http://id.elegnamnden.se/loa/1.0/eidas-nf-sub',
        'EntityAttributes' => [
            'http://macedir.org/entity-category' => [
                'http://id.elegnamnden.se/ec/1.0/eidas-naturalperson',
                'http://id.elegnamnden.se/st/1.0/public-sector-sp',
            ],
        ],
    ],
];
