# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Ausländische eID
language: Sprache
accessibility: Erklärung zur Barrierefreiheit
privacy: So werden Ihre personenbezogenen Daten verwendet
operated_by: "Betreiber dieses Anmeldedienstes: {operator}."
logging_in_to: Sie melden sich an bei
signing_for: Eine Signatur wird angefordert von
message_from_service: Mitteilung des Dienstes
cancel: Abbrechen
return_to_service: Zurück zum Dienst

choose_title: Wählen Sie Ihr Land
choose_lead: Wählen Sie das Land, das Ihre eID ausgestellt hat.
choose_lead_signing: Um zu signieren, weisen Sie sich bitte zuerst aus. Wählen Sie das Land, das Ihre eID ausgestellt hat.
ping: Dies ist ein Verbindungstest. Es wird niemand angemeldet.
search: Land suchen
no_match: Kein Land entspricht Ihrer Suche.
last_used: Zuletzt verwendet
no_countries: Derzeit ist kein Land verfügbar.
declined: Dieses Land kann für diese Anmeldung nicht verwendet werden.
fell_short: "Das gewählte Land ({country}) konnte Sie nicht auf dem Sicherheitsniveau identifizieren, das dieser Dienst benötigt. Versuchen Sie es mit einer anderen eID oder kehren Sie zum Dienst zurück."
gave_up: "Sie haben den Vorgang im gewählten Land ({country}) abgebrochen. Wählen Sie erneut oder kehren Sie zum Dienst zurück."
pending: "Ihre Identität wird im gewählten Land ({country}) noch geprüft. Kommen Sie nach Abschluss der Prüfung zurück oder versuchen Sie es mit einer anderen eID."
level_too_low: Bietet nicht das Sicherheitsniveau, das dieser Dienst benötigt
not_served: Für diesen Dienst nicht verfügbar
out_of_order: Derzeit nicht verfügbar
test_country: Testland

register_in: "Noch keine eID? Jetzt registrieren ({country})"
provider_title: Wählen Sie Ihren Identitätsanbieter
provider_lead: "Bei diesen Anbietern im gewählten Land ({country}) können Sie sich für diesen Dienst ausweisen."
provider_log_in: Anmelden
provider_register: Registrieren
other_country: Anderes Land wählen

method_title: Wie möchten Sie sich ausweisen?
method_lead: "Das gewählte Land ({country}) bietet zwei Verfahren an. Wenn Sie diesen Dienst schon einmal genutzt haben, wählen Sie dasselbe Verfahren wie damals."
method_eid: Nationale eID
method_wallet: Europäische Brieftasche für die Digitale Identität
wallet_warning: Mit der Brieftasche hält der Dienst Sie möglicherweise für eine neue Person und findet dann das Konto nicht, das Sie mit Ihrer nationalen eID nutzen.
wallet_title: Öffnen Sie Ihre Brieftasche für die Digitale Identität
wallet_lead: Die Brieftaschen-App zeigt, welche Daten der Dienst anfordert, und Sie entscheiden dort. Danach kehren Sie zu diesem Browser zurück.
wallet_open: Brieftasche öffnen
wallet_same_device: Wenn sich nichts öffnet, beginnen Sie erneut beim Dienst, und zwar auf dem Gerät mit Ihrer Brieftaschen-App.
wallet_retry: Der Browser hat keine Antwort von einer Brieftasche erhalten. Drücken Sie erneut auf die Schaltfläche, um eine Brieftaschen-App auf diesem Gerät zu öffnen.
wallet_other_way: Anderes Verfahren wählen
wallet_declined: Ihre Brieftasche hat keine Daten weitergegeben. Versuchen Sie es erneut oder wählen Sie ein anderes Verfahren.
wallet_no_number: Ihre Brieftasche hat keine persönliche Identifikationsnummer übermittelt. Der Dienst kann Sie daher nicht von anderen Personen gleichen Namens unterscheiden. Verwenden Sie stattdessen Ihre nationale eID.
wallet_incomplete: Der Dienst benötigt Ihren Namen in lateinischen Buchstaben und Ihr vollständiges Geburtsdatum. Ihre Brieftasche hat nicht beides übermittelt. Verwenden Sie stattdessen Ihre nationale eID.
wallet_other_country: Die Identität in Ihrer Brieftasche stammt aus einem anderen als dem gewählten Land. Wählen Sie das Land, das sie ausgestellt hat.
wallet_revoked: Die Identität in Ihrer Brieftasche ist nicht mehr gültig. Wenden Sie sich an die ausstellende Behörde oder verwenden Sie Ihre nationale eID.
wallet_unchecked: Wir konnten nicht prüfen, ob die Identität in Ihrer Brieftasche gültig ist. Versuchen Sie es später erneut oder verwenden Sie Ihre nationale eID.

identified_as: Identifiziert als
consent_title: Ihre schwedische Identitätsnummer weitergeben?
consent_lead: Ihre eID ist mit einer schwedischen Personennummer oder Koordinierungsnummer verknüpft. Der Dienst fragt nach dieser Nummer.
consent_optional: Wenn Sie die Nummer nicht weitergeben, fahren Sie ohne sie fort.
consent_required: Der Dienst benötigt die Nummer. Wenn Sie sie nicht weitergeben, können Sie nicht fortfahren.
consent_accept: Nummer weitergeben
consent_decline: Nicht weitergeben

number_title: Haben Sie eine schwedische Identitätsnummer?
number_lead: Der Dienst fragt danach. Wenn Sie die Nummer eingeben, werden die Angaben aus Ihrer eID an ein schwedisches Register gesendet. Stimmen die Angaben überein, wird die Nummer mit Ihrer eID verknüpft und an den Dienst weitergegeben.
number_label: Personennummer oder Koordinierungsnummer (JJJJMMTT-NNNN)
number_accept: Nummer verknüpfen und weitergeben
number_decline: Ohne Nummer fortfahren
not_a_number: Diese Nummer ist ungültig. Prüfen Sie die Ziffern.
number_not_bound: Die Nummer konnte nicht mit Ihrer eID verknüpft werden. Sie haben drei Versuche pro Tag.

attribute_title: Helfen Sie dem Dienst, Sie zu finden
attribute_lead: Der Dienst benötigt eine weitere Angabe, um Sie dem richtigen Konto zuzuordnen.
attribute_decline: Habe ich nicht

sign_title: Prüfen und signieren
sign_lead: Lesen Sie dies, bevor Sie signieren.
sign_lead_no_message: Sie signieren gleich, was der Dienst Ihnen angezeigt hat.
sign_documents: "Zu signierende Dokumente: {count}"
sign_accept: Signieren
sign_decline: Nicht signieren

to_country: "Sie werden weitergeleitet: {country}"
to_service: Sie werden zum Dienst zurückgeleitet
hand_over_lead: Wenn nichts geschieht, drücken Sie auf „Weiter“.
continue: Weiter

bad_request_title: Die Anmeldung kann nicht gestartet werden
bad_request_advice: Die Anfrage ist fehlerhaft. Wenn dies erneut auftritt, wenden Sie sich an den Dienst, von dem Sie gekommen sind.
no_login_title: Dieser Anmeldevorgang ist beendet
no_login_advice: Er wurde abgeschlossen oder die Zeit ist abgelaufen. Kehren Sie zum Dienst zurück und beginnen Sie erneut. Verwenden Sie durchgehend denselben Browser und lassen Sie Cookies zu.
failed_title: Sie konnten nicht angemeldet werden
failed_signing_title: Es wurde nichts signiert
failed_advice: Kehren Sie zum Dienst zurück und versuchen Sie es erneut.
another_person_advice: Der Dienst hat eine andere Person erwartet. Versuchen Sie es erneut mit der eID, die Sie dort verwendet haben.
not_identified_advice: Ihr Land konnte Ihre Identität nicht bestätigen. Versuchen Sie es erneut. Wenn es wieder nicht gelingt, wenden Sie sich an die Stelle, die Ihre eID ausgestellt hat.
not_shared_advice: Die vom Dienst benötigten Daten wurden nicht weitergegeben. Beginnen Sie erneut und stimmen Sie der Weitergabe zu, wenn Ihr Land danach fragt.
level_advice: Der Dienst benötigt ein höheres Sicherheitsniveau, als Ihre eID oder Ihr Land bietet. Versuchen Sie es mit einer anderen eID oder fragen Sie beim Dienst nach einer anderen Anmeldemöglichkeit.
country_advice: Das Land kann für diese Anmeldung derzeit nicht verwendet werden. Versuchen Sie es später erneut oder fragen Sie beim Dienst nach einer anderen Anmeldemöglichkeit.
no_match_advice: Sie wurden identifiziert, aber der Dienst konnte nicht feststellen, welches Konto Ihnen gehört. Wenden Sie sich an den Dienst.
number_advice: Der Dienst benötigt eine schwedische Identitätsnummer, es wurde aber keine weitergegeben. Fragen Sie beim Dienst nach einer anderen Anmeldemöglichkeit.
unavailable_title: Die Anmeldung ist derzeit nicht möglich
unavailable_advice: Warten Sie einen Moment und versuchen Sie es erneut.
not_found_title: Diese Seite gibt es nicht
not_found_advice: Um sich anzumelden, beginnen Sie bei dem Dienst, den Sie nutzen möchten.
contact_service: "Hilfe zu Ihrem Anliegen erhalten Sie hier: {service}."
contact_operator: "Wenn der Fehler weiterhin besteht, schreiben Sie an {address} und geben Sie die Referenznummer an."
details: Technische Details
reference: Referenznummer
