# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Zahraničné eID
language: Jazyk
accessibility: Vyhlásenie o prístupnosti
privacy: Ako sa používajú vaše osobné údaje
operated_by: "Prevádzkovateľ tejto prihlasovacej služby: {operator}."
logging_in_to: Prihlasujete sa do služby
signing_for: O podpis žiada
message_from_service: Správa od služby
cancel: Zrušiť
return_to_service: Späť do služby

choose_title: Vyberte svoju krajinu
choose_lead: Vyberte krajinu, ktorá vydala váš prostriedok elektronickej identifikácie (eID).
choose_lead_signing: Pred podpísaním najprv preukážte svoju totožnosť. Vyberte krajinu, ktorá vydala vaše eID.
ping: Toto je test spojenia. Nikto nebude prihlásený.
search: Vyhľadať krajinu
no_match: Vyhľadávaniu nezodpovedá žiadna krajina.
last_used: Naposledy použité
no_countries: Momentálne nie je dostupná žiadna krajina.
declined: Túto krajinu nemožno použiť na toto prihlásenie.
fell_short: "Vybraná krajina ({country}) nemohla overiť vašu totožnosť na úrovni zabezpečenia, ktorú táto služba vyžaduje. Skúste iné eID alebo sa vráťte do služby."
gave_up: "Zrušili ste overenie vo vybranej krajine ({country}). Vyberte znova alebo sa vráťte do služby."
pending: "Overovanie vašej totožnosti vo vybranej krajine ({country}) stále prebieha. Vráťte sa po jeho dokončení alebo skúste iné eID."
level_too_low: Neponúka úroveň zabezpečenia, ktorú táto služba vyžaduje
not_served: Pre túto službu nie je k dispozícii
out_of_order: Momentálne nie je k dispozícii
test_country: Testovacia krajina

register_in: "Ešte nemáte eID? Zaregistrujte sa ({country})"
provider_title: Vyberte poskytovateľa identity
provider_lead: "Títo poskytovatelia vo vybranej krajine ({country}) môžu pre túto službu overiť vašu totožnosť."
provider_log_in: Prihlásiť sa
provider_register: Zaregistrovať sa
other_country: Vybrať inú krajinu

method_title: Ako chcete preukázať svoju totožnosť?
method_lead: "Vybraná krajina ({country}) ponúka dva spôsoby. Ak ste už túto službu použili, zvoľte rovnaký spôsob ako vtedy."
method_eid: Národné eID
method_wallet: Európska peňaženka digitálnej identity
wallet_warning: Pri použití peňaženky vás služba môže považovať za nového používateľa a nemusí nájsť účet, ktorý používate s národným eID.
wallet_title: Otvorte svoju peňaženku identity
wallet_lead: Aplikácia peňaženky ukáže, o ktoré údaje služba žiada, a tam sa rozhodnete. Potom sa vrátite do tohto prehliadača.
wallet_open: Otvoriť peňaženku
wallet_same_device: Ak sa nič neotvorí, začnite znova na stránke služby v zariadení, v ktorom máte aplikáciu peňaženky.
wallet_retry: Prehliadač nedostal od peňaženky odpoveď. Opätovným stlačením tlačidla otvoríte aplikáciu peňaženky v tomto zariadení.
wallet_other_way: Zvoliť iný spôsob
wallet_declined: Vaša peňaženka neposkytla žiadne údaje. Skúste to znova alebo zvoľte iný spôsob.
wallet_no_number: Vaša peňaženka neposkytla osobné identifikačné číslo, takže vás služba nedokáže odlíšiť od iných osôb s rovnakým menom. Použite namiesto nej národné eID.
wallet_incomplete: Služba potrebuje vaše meno a priezvisko v latinke a úplný dátum narodenia, ale peňaženka neposkytla všetky tieto údaje. Použite namiesto nej národné eID.
wallet_other_country: Identita vo vašej peňaženke pochádza z inej krajiny, než ste vybrali. Vyberte krajinu, ktorá ju vydala.
wallet_revoked: Identita vo vašej peňaženke už nie je platná. Obráťte sa na orgán, ktorý ju vydal, alebo použite národné eID.
wallet_unchecked: Nepodarilo sa overiť, či je identita vo vašej peňaženke platná. Skúste to neskôr alebo použite národné eID.

identified_as: Overená totožnosť
consent_title: Poskytnúť vaše švédske identifikačné číslo?
consent_lead: Vaše eID je prepojené so švédskym osobným identifikačným číslom alebo koordinačným číslom. Služba o toto číslo žiada.
consent_optional: Ak ho neposkytnete, budete pokračovať bez neho.
consent_required: Služba toto číslo vyžaduje. Ak ho neposkytnete, nemôžete pokračovať.
consent_accept: Poskytnúť číslo
consent_decline: Neposkytnúť

number_title: Máte švédske identifikačné číslo?
number_lead: Služba oň žiada. Ak ho zadáte, vaše údaje z eID sa odošlú do švédskeho registra. Ak sa údaje zhodujú, číslo sa prepojí s vaším eID a poskytne sa službe.
number_label: Osobné identifikačné číslo alebo koordinačné číslo (RRRRMMDD-NNNN)
number_accept: Prepojiť a poskytnúť číslo
number_decline: Pokračovať bez čísla
not_a_number: Toto číslo nie je platné. Skontrolujte číslice.
number_not_bound: Číslo sa nepodarilo prepojiť s vaším eID. Máte tri pokusy denne.

attribute_title: Pomôžte službe nájsť vás
attribute_lead: Služba potrebuje ešte jeden údaj, aby vás rozpoznala medzi svojimi používateľmi.
attribute_decline: Tento údaj nemám

sign_title: Skontrolujte a podpíšte
sign_lead: Pred podpísaním si prečítajte tento text.
sign_lead_no_message: Chystáte sa podpísať to, čo vám služba zobrazila.
sign_documents: "Dokumenty na podpis: {count}"
sign_accept: Podpísať
sign_decline: Nepodpísať

to_country: "Presmerúvame vás do vybranej krajiny ({country})"
to_service: Presmerúvame vás späť do služby
hand_over_lead: Ak sa nič nedeje, stlačte Pokračovať.
continue: Pokračovať

bad_request_title: Prihlásenie nemožno začať
bad_request_advice: V požiadavke je chyba. Ak sa to zopakuje, obráťte sa na službu, z ktorej prichádzate.
no_login_title: Toto prihlasovanie sa skončilo
no_login_advice: Už bolo dokončené alebo uplynul časový limit. Vráťte sa do služby a začnite znova. Po celý čas používajte rovnaký prehliadač s povolenými súbormi cookie.
failed_title: Prihlásenie sa nepodarilo
failed_signing_title: Nič nebolo podpísané
failed_advice: Vráťte sa do služby a skúste to znova.
another_person_advice: Služba očakávala inú osobu. Skúste to znova s eID, ktoré ste v nej použili.
not_identified_advice: Vaša krajina nemohla potvrdiť vašu totožnosť. Skúste to znova. Ak sa to opäť nepodarí, obráťte sa na vydavateľa svojho eID.
not_shared_advice: Údaje, ktoré služba potrebuje, neboli poskytnuté. Začnite znova, a keď vás vaša krajina požiada, udeľte súhlas s ich poskytnutím.
level_advice: Služba vyžaduje vyššiu úroveň zabezpečenia, než ponúka vaše eID alebo vaša krajina. Skúste iné eID alebo požiadajte službu o iný spôsob prihlásenia.
country_advice: Túto krajinu teraz nemožno použiť na toto prihlásenie. Skúste to neskôr alebo požiadajte službu o iný spôsob prihlásenia.
no_match_advice: Vaša totožnosť bola overená, ale služba vás nedokázala rozpoznať medzi svojimi používateľmi. Obráťte sa na službu.
number_advice: Služba vyžaduje švédske identifikačné číslo, ale žiadne nebolo poskytnuté. Požiadajte službu o iný spôsob prihlásenia.
unavailable_title: Prihlásenie momentálne nie je dostupné
unavailable_advice: Chvíľu počkajte a skúste to znova.
not_found_title: Táto stránka neexistuje
not_found_advice: Ak sa chcete prihlásiť, začnite v službe, ktorú chcete použiť.
contact_service: "Pomoc so svojou záležitosťou získate tu: {service}."
contact_operator: "Ak chyba pretrváva, napíšte na adresu {address} a uveďte referenčný kód."
details: Technické podrobnosti
reference: Referenčný kód
