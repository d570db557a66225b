# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Utenlandsk eID
language: Språk
accessibility: Tilgjengelighetserklæring
privacy: Slik brukes personopplysningene dine
operated_by: "Denne innloggingstjenesten drives av: {operator}."
logging_in_to: Du logger inn på
signing_for: Forespørselen om signatur kommer fra
message_from_service: Melding fra tjenesten
cancel: Avbryt
return_to_service: Tilbake til tjenesten

choose_title: Velg landet ditt
choose_lead: Velg landet som har utstedt eID-en din.
choose_lead_signing: For å signere må du først identifisere deg. Velg landet som har utstedt eID-en din.
ping: Dette er en test av tilkoblingen. Ingen blir logget inn.
search: Søk etter et land
no_match: Ingen land passer til søket ditt.
last_used: Sist brukt
no_countries: Ingen land er tilgjengelige akkurat nå.
declined: Det landet kan ikke brukes til denne innloggingen.
fell_short: "Landet du valgte ({country}), kunne ikke identifisere deg på sikkerhetsnivået som tjenesten krever. Prøv en annen eID, eller gå tilbake til tjenesten."
gave_up: "Du avbrøt i landet du valgte ({country}). Velg på nytt, eller gå tilbake til tjenesten."
pending: "Identiteten din kontrolleres fortsatt i landet du valgte ({country}). Kom tilbake når det er gjort, eller prøv en annen eID."
level_too_low: Tilbyr ikke sikkerhetsnivået som tjenesten krever
not_served: Ikke tilgjengelig for denne tjenesten
out_of_order: Ikke tilgjengelig akkurat nå
test_country: Testland

register_in: "Har du ikke eID ennå? Registrer deg ({country})"
provider_title: Velg identitetsleverandør
provider_lead: "Disse leverandørene i landet du valgte ({country}), kan identifisere deg for denne tjenesten."
provider_log_in: Logg inn
provider_register: Registrer deg
other_country: Velg et annet land

method_title: Hvordan vil du identifisere deg?
method_lead: "Landet du valgte ({country}), tilbyr to måter. Hvis du har brukt tjenesten før, velger du samme måte som da."
method_eid: Nasjonal eID
method_wallet: Europeisk digital identitetslommebok
wallet_warning: Med lommeboken kan det hende at tjenesten ser deg som en ny bruker og ikke finner kontoen du bruker med din nasjonale eID.
wallet_title: Åpne identitetslommeboken din
wallet_lead: Lommebokappen viser hvilke opplysninger tjenesten ber om, og du bestemmer der. Deretter kommer du tilbake til denne nettleseren.
wallet_open: Åpne lommeboken
wallet_same_device: Hvis ingenting åpnes, starter du på nytt fra tjenesten på enheten der du har lommebokappen.
wallet_retry: Nettleseren fikk ikke svar fra noen lommebok. Trykk på knappen igjen for å åpne en lommebokapp på denne enheten.
wallet_other_way: Velg en annen måte
wallet_declined: Lommeboken din delte ingen opplysninger. Prøv igjen, eller velg en annen måte.
wallet_no_number: Lommeboken din oppga ikke noe personlig identifikasjonsnummer, så tjenesten kan ikke skille deg fra andre med samme navn. Bruk din nasjonale eID i stedet.
wallet_incomplete: Tjenesten trenger navnet ditt med latinske bokstaver og hele fødselsdatoen din, og lommeboken oppga ikke begge deler. Bruk din nasjonale eID i stedet.
wallet_other_country: Identiteten i lommeboken din er fra et annet land enn det du valgte. Velg landet som har utstedt den.
wallet_revoked: Identiteten i lommeboken din er ikke lenger gyldig. Kontakt myndigheten som har utstedt den, eller bruk din nasjonale eID.
wallet_unchecked: Vi kunne ikke kontrollere om identiteten i lommeboken din er gyldig. Prøv igjen senere, eller bruk din nasjonale eID.

identified_as: Identifisert som
consent_title: Vil du dele det svenske identitetsnummeret ditt?
consent_lead: eID-en din er knyttet til et svensk personnummer eller samordningsnummer. Tjenesten ber om dette nummeret.
consent_optional: Hvis du ikke deler det, fortsetter du uten det.
consent_required: Tjenesten krever nummeret. Hvis du ikke deler det, kan du ikke fortsette.
consent_accept: Del nummeret
consent_decline: Ikke del

number_title: Har du et svensk identitetsnummer?
number_lead: Tjenesten ber om det. Hvis du oppgir det, sendes opplysningene om deg fra eID-en til et svensk register. Hvis opplysningene stemmer overens, knyttes nummeret til eID-en din og deles med tjenesten.
number_label: Svensk personnummer eller samordningsnummer (ÅÅÅÅMMDD-NNNN)
number_accept: Knytt til og del nummeret
number_decline: Fortsett uten nummer
not_a_number: Nummeret er ikke gyldig. Kontroller sifrene.
number_not_bound: Nummeret kunne ikke knyttes til eID-en din. Du har tre forsøk per døgn.

attribute_title: Hjelp tjenesten med å finne deg
attribute_lead: Tjenesten trenger én opplysning til for å avgjøre hvem av brukerne du er.
attribute_decline: Det har jeg ikke

sign_title: Se gjennom og signer
sign_lead: Les dette før du signerer.
sign_lead_no_message: Du skal nå signere det tjenesten viste deg.
sign_documents: "Dokumenter som skal signeres: {count}"
sign_accept: Signer
sign_decline: Ikke signer

to_country: "Du sendes videre: {country}"
to_service: Du sendes tilbake til tjenesten
hand_over_lead: Trykk på Fortsett hvis ingenting skjer.
continue: Fortsett

bad_request_title: Innloggingen kan ikke starte
bad_request_advice: Det er en feil i forespørselen. Kontakt tjenesten du kom fra, hvis det skjer igjen.
no_login_title: Denne innloggingen er avsluttet
no_login_advice: Den er fullført, eller tiden er ute. Gå tilbake til tjenesten og start på nytt. Bruk samme nettleser hele veien, og tillat informasjonskapsler.
failed_title: Du kunne ikke logges inn
failed_signing_title: Ingenting ble signert
failed_advice: Gå tilbake til tjenesten og prøv igjen.
another_person_advice: Tjenesten forventet en annen person. Prøv igjen med eID-en du brukte der.
not_identified_advice: Landet ditt kunne ikke bekrefte hvem du er. Prøv igjen. Kontakt utstederen av eID-en din hvis det fortsatt ikke går.
not_shared_advice: Opplysningene tjenesten trenger, ble ikke delt. Start på nytt, og godta å dele dem når landet ditt spør.
level_advice: Tjenesten krever et høyere sikkerhetsnivå enn eID-en din eller landet ditt tilbyr. Prøv en annen eID, eller spør tjenesten om en annen måte å logge inn på.
country_advice: Landet kan ikke brukes til denne innloggingen akkurat nå. Prøv igjen senere, eller spør tjenesten om en annen måte å logge inn på.
no_match_advice: Du ble identifisert, men tjenesten kunne ikke avgjøre hvem av brukerne du er. Kontakt tjenesten.
number_advice: Tjenesten krever et svensk identitetsnummer, men det ble ikke delt. Spør tjenesten om en annen måte å logge inn på.
unavailable_title: Innlogging er ikke tilgjengelig akkurat nå
unavailable_advice: Vent litt og prøv igjen.
not_found_title: Siden finnes ikke
not_found_advice: For å logge inn starter du fra tjenesten du vil bruke.
contact_service: "Trenger du hjelp med saken din, kan du kontakte: {service}."
contact_operator: "Hvis feilen vedvarer, kan du skrive til {address} og oppgi referansen."
details: Tekniske detaljer
reference: Referanse
