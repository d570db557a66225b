# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID estera
language: Lingua
accessibility: Dichiarazione di accessibilità
privacy: Come vengono usati i tuoi dati personali
operated_by: "Gestore di questo servizio di accesso: {operator}."
logging_in_to: Stai accedendo al servizio
signing_for: Firma richiesta da
message_from_service: Messaggio del servizio
cancel: Annulla
return_to_service: Torna al servizio

choose_title: Scegli il tuo paese
choose_lead: Scegli il paese che ha rilasciato la tua identità elettronica (eID).
choose_lead_signing: Per firmare, devi prima identificarti. Scegli il paese che ha rilasciato la tua identità elettronica (eID).
ping: Questo è un test della connessione. Non viene effettuato alcun accesso.
search: Cerca un paese
no_match: Nessun paese corrisponde alla ricerca.
last_used: Ultima scelta
no_countries: Al momento nessun paese è disponibile.
declined: Questo paese non può essere usato per questo accesso.
fell_short: "Il paese scelto ({country}) non ha potuto identificarti con il livello di garanzia richiesto da questo servizio. Prova con un’altra eID o torna al servizio."
gave_up: "Hai annullato l’identificazione nel paese scelto ({country}). Scegli di nuovo o torna al servizio."
pending: "La tua identità è ancora in corso di verifica nel paese scelto ({country}). Torna al termine della verifica o prova con un’altra eID."
level_too_low: Non offre il livello di garanzia richiesto da questo servizio
not_served: Non disponibile per questo servizio
out_of_order: Al momento non disponibile
test_country: Paese di prova

register_in: "Non hai ancora un’eID? Registrati ({country})"
provider_title: Scegli il tuo gestore di identità
provider_lead: "Questi gestori del paese scelto ({country}) possono identificarti per questo servizio."
provider_log_in: Accedi
provider_register: Registrati
other_country: Scegli un altro paese

method_title: Come vuoi identificarti?
method_lead: "Il paese scelto ({country}) offre due modalità. Se hai già usato questo servizio, scegli la stessa modalità di allora."
method_eid: eID nazionale
method_wallet: Portafoglio europeo di identità digitale
wallet_warning: Con il portafoglio, il servizio potrebbe considerarti una nuova persona e non trovare l’account che usi con la tua eID nazionale.
wallet_title: Apri il tuo portafoglio di identità
wallet_lead: L’app del portafoglio mostra quali dati richiede il servizio, ed è lì che decidi. Poi tornerai a questo browser.
wallet_open: Apri il portafoglio
wallet_same_device: Se non si apre nulla, ricomincia dal servizio sul dispositivo in cui hai l’app del portafoglio.
wallet_retry: Il browser non ha ricevuto risposta da alcun portafoglio. Premi di nuovo il pulsante per aprire un’app di portafoglio su questo dispositivo.
wallet_other_way: Scegli un’altra modalità
wallet_declined: Il tuo portafoglio non ha condiviso alcun dato. Riprova o scegli un’altra modalità.
wallet_no_number: Il tuo portafoglio non ha fornito un numero di identificazione personale, quindi il servizio non può distinguerti da altre persone con lo stesso nome. Usa invece la tua eID nazionale.
wallet_incomplete: Al servizio servono il tuo nome e cognome in caratteri latini e la data di nascita completa, ma il portafoglio non ha fornito tutti questi dati. Usa invece la tua eID nazionale.
wallet_other_country: L’identità nel tuo portafoglio proviene da un paese diverso da quello che hai scelto. Scegli il paese che l’ha rilasciata.
wallet_revoked: L’identità nel tuo portafoglio non è più valida. Contatta l’autorità che l’ha rilasciata o usa la tua eID nazionale.
wallet_unchecked: Non è stato possibile verificare la validità dell’identità nel tuo portafoglio. Riprova più tardi o usa la tua eID nazionale.

identified_as: Identità confermata
consent_title: Vuoi condividere il tuo numero di identità svedese?
consent_lead: La tua eID è collegata a un numero di identità personale svedese o a un numero di coordinamento svedese. Il servizio chiede questo numero.
consent_optional: Se non lo condividi, prosegui senza il numero.
consent_required: Il numero è obbligatorio per il servizio. Se non lo condividi, non puoi proseguire.
consent_accept: Condividi il numero
consent_decline: Non condividere

number_title: Hai un numero di identità svedese?
number_lead: Il servizio lo chiede. Se lo inserisci, i dati della tua eID che ti riguardano vengono inviati a un registro svedese. Se i dati corrispondono, il numero viene collegato alla tua eID e condiviso con il servizio.
number_label: Numero di identità personale o numero di coordinamento (AAAAMMGG-NNNN)
number_accept: Collega e condividi il numero
number_decline: Continua senza numero
not_a_number: Il numero non è valido. Controlla le cifre.
number_not_bound: Non è stato possibile collegare il numero alla tua eID. Hai tre tentativi al giorno.

attribute_title: Aiuta il servizio a trovarti
attribute_lead: Il servizio ha bisogno di un altro dato per riconoscerti tra i suoi utenti.
attribute_decline: Non ho questo dato

sign_title: Controlla e firma
sign_lead: Leggi prima di firmare.
sign_lead_no_message: Stai per firmare ciò che il servizio ti ha mostrato.
sign_documents: "Documenti da firmare: {count}"
sign_accept: Firma
sign_decline: Non firmare

to_country: "Reindirizzamento al paese scelto ({country})"
to_service: Stai tornando al servizio
hand_over_lead: Se non succede nulla, premi Continua.
continue: Continua

bad_request_title: Impossibile avviare l’accesso
bad_request_advice: La richiesta contiene un errore. Se succede di nuovo, contatta il servizio da cui provieni.
no_login_title: Questa procedura di accesso è terminata
no_login_advice: È già stata completata o è scaduta. Torna al servizio e ricomincia. Usa lo stesso browser dall’inizio alla fine, con i cookie abilitati.
failed_title: Accesso non riuscito
failed_signing_title: Non è stato firmato nulla
failed_advice: Torna al servizio e riprova.
another_person_advice: Il servizio si aspettava un’altra persona. Riprova con l’eID che hai usato in quel servizio.
not_identified_advice: Il tuo paese non ha potuto confermare la tua identità. Riprova. Se il problema si ripete, contatta chi ha rilasciato la tua eID.
not_shared_advice: I dati necessari al servizio non sono stati condivisi. Ricomincia e accetta di condividerli quando il tuo paese te lo chiede.
level_advice: Il servizio richiede un livello di garanzia superiore a quello offerto dalla tua eID o dal tuo paese. Prova con un’altra eID o chiedi al servizio un’altra modalità di accesso.
country_advice: Al momento il paese non può essere usato per questo accesso. Riprova più tardi o chiedi al servizio un’altra modalità di accesso.
no_match_advice: La tua identità è stata confermata, ma il servizio non ha potuto riconoscerti tra i suoi utenti. Contatta il servizio.
number_advice: Il servizio richiede un numero di identità svedese, ma non ne è stato condiviso alcuno. Chiedi al servizio un’altra modalità di accesso.
unavailable_title: L’accesso non è al momento disponibile
unavailable_advice: Attendi un momento e riprova.
not_found_title: Questa pagina non esiste
not_found_advice: Per accedere, parti dal servizio che vuoi usare.
contact_service: "Per assistenza sulla tua pratica, contatta il servizio ({service})."
contact_operator: "Se l’errore persiste, scrivi a {address} indicando il codice di riferimento."
details: Dettagli tecnici
reference: Codice di riferimento
